namespace Batten;

/// <summary>
/// The zeros of one Bézier piece whose coefficients each come with their noise. Between two zeros of its derivative a
/// polynomial is monotone, so those are found first, by the same method. A turning point whose value is within the noise
/// is a multiple zero, and has the full precision of the derivative that has it as a simple one.
/// </summary>
internal sealed class BezierZeros(int degree)
{
    // Above the degrees of B-splines a piece is cut up first, and derivatives that are all noise are followed no further.
    private const int WholeDegree = Guard.MaxDegree,
        NoisyLevels = 16;

    // Level k holds the k-th differences, halved each time so that they cannot overflow.
    private readonly Level?[] _levels = new Level?[degree + 1];

    /// <summary>Points of [0, 1] in order, with both ends. Between two with the same sign there is no zero; sign 0 is a zero.</summary>
    public List<(double U, int Sign)> Marks { get; } = [];

    public void Find(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> noise)
    {
        Marks.Clear();
        int cuts = degree <= WholeDegree ? 0 : (int)Math.Log(degree, 2) + 2;
        Find(coefficients, noise, 0, 1, cuts);
    }

    /// <summary>How many of the value and its derivatives, from the first on, are within their noise at u.</summary>
    public int Multiplicity(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> noise, double u)
    {
        Load(coefficients, noise);
        int order = 1;
        while (order <= Math.Min(degree, WholeDegree) && Differentiate(order).SignAt(u).Sign == 0)
        {
            order++;
        }

        return order;
    }

    private void Find(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> noise, double start, double end, int cuts)
    {
        Load(coefficients, noise);
        if (cuts > 0 && !IsSettled(0) && !_levels[0]!.IsNoise())
        {
            double[] right = coefficients.ToArray(),
                rightNoise = noise.ToArray(),
                left = new double[degree + 1],
                leftNoise = new double[degree + 1];
            Bezier.Split(new Rows(right, 1), 0.5, new Rows(left, 1));
            Bezier.Split(new Rows(rightNoise, 1), 0.5, new Rows(leftNoise, 1));
            Find(left, leftNoise, start, (start + end) / 2, cuts - 1);
            Find(right, rightNoise, (start + end) / 2, end, cuts - 1);
            return;
        }

        foreach ((double u, int sign) in Mark(0))
        {
            Marks.Add((start + ((end - start) * u), sign));
        }
    }

    private List<(double U, int Sign)> Mark(int order)
    {
        Level level = _levels[order]!;
        Sample last = level.End(0),
            end = level.End(1);
        List<(double U, int Sign)> marks = level.Marks;
        marks.Clear();
        marks.Add((0, last.Sign));

        if (!IsSettled(order) && !(degree > WholeDegree && order >= NoisyLevels && level.IsNoise()))
        {
            Differentiate(order + 1);
            foreach ((double u, int sign) in Mark(order + 1))
            {
                if (sign == 0 && u > last.U && u < 1)
                {
                    last = Advance(order, last, level.SignAt(u));
                }
            }
        }

        Advance(order, last, end);
        return marks;
    }

    /// <summary>By Descartes' rule, with one change of sign and clear ends there is one zero, and with none there is none.</summary>
    private bool IsSettled(int order)
    {
        // Two zero ends still need the turning point between them, to tell two zeros from one.
        Level level = _levels[order]!;
        return Scans.SignChanges(level.Coefficients) switch
        {
            0 => order > 0 || degree == 0 || level.End(0).Sign != 0 || level.End(1).Sign != 0,
            1 => Crosses(order, level.End(0), level.End(1)),
            _ => false,
        };
    }

    // A derivative's zeros separate those below it even where it is as small as its noise, so none may be passed over.
    private static bool Crosses(int order, Sample from, Sample to) =>
        order == 0 ? from.Sign * to.Sign < 0 : Math.Sign(from.Value) * Math.Sign(to.Value) < 0;

    private Sample Advance(int order, Sample from, Sample to)
    {
        Level level = _levels[order]!;
        if (Crosses(order, from, to))
        {
            level.Marks.Add((BracketedRoot.Find(new Polynomial(level.Coefficients), from.U, from.Value, to.U, to.Value), 0));
        }

        level.Marks.Add((to.U, to.Sign));
        return to;
    }

    private void Load(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> noise)
    {
        Level level = _levels[0] ??= new Level(degree);
        coefficients.CopyTo(level.Coefficients);
        noise.CopyTo(level.Noise);
    }

    private Level Differentiate(int order)
    {
        Level above = _levels[order - 1]!,
            level = _levels[order] ??= new Level(degree - order);
        for (int i = 0; i <= degree - order; i++)
        {
            level.Coefficients[i] = (above.Coefficients[i + 1] / 2) - (above.Coefficients[i] / 2);
            level.Noise[i] = (above.Noise[i + 1] / 2) + (above.Noise[i] / 2);
        }

        return level;
    }

    /// <summary>A value at a point. Its sign is 0 if it is within its noise.</summary>
    private readonly record struct Sample(double U, double Value, int Sign);

    private sealed class Level(int degree)
    {
        public double[] Coefficients { get; } = new double[degree + 1];

        public double[] Noise { get; } = new double[degree + 1];

        public List<(double U, int Sign)> Marks { get; } = [];

        public bool IsNoise() => Coefficients.Zip(Noise, (value, noise) => Math.Abs(value) <= noise).All(within => within);

        public Sample End(int u) => Judge(u, Coefficients[u * degree], Noise[u * degree]);

        public Sample SignAt(double u) => Judge(u, Bezier.Evaluate(Coefficients, u).Value, Bezier.Evaluate(Noise, u).Value);

        private static Sample Judge(double u, double value, double noise) => new(u, value, Math.Abs(value) <= noise ? 0 : Math.Sign(value));
    }

    private readonly struct Polynomial(double[] coefficients) : ISlopedFunction
    {
        public (double Value, double Slope) At(double x) => Bezier.Evaluate(coefficients, x);
    }
}
