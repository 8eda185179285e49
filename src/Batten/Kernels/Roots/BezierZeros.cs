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
        if (cuts > 0 && Scans.SignChanges(coefficients) > 1 && !_levels[0]!.IsNoise())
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
        (double U, double Value, int Sign) last = level.End(0),
            end = level.End(1);
        List<(double U, int Sign)> marks = level.Marks;
        marks.Clear();
        marks.Add((0, last.Sign));

        // By Descartes' rule, with one change of sign and clear ends there is one zero, and with none there is none.
        int changes = Scans.SignChanges(level.Coefficients);
        bool settled =
            changes == 0 || (changes == 1 && last.Sign * end.Sign < 0) || (degree > WholeDegree && order >= NoisyLevels && level.IsNoise());
        if (!settled)
        {
            Differentiate(order + 1);
            foreach ((double u, int sign) in Mark(order + 1))
            {
                if (sign == 0 && u > last.U && u < 1)
                {
                    last = Advance(level, last, level.SignAt(u));
                }
            }
        }

        Advance(level, last, end);
        return marks;
    }

    private static (double U, double Value, int Sign) Advance(
        Level level,
        (double U, double Value, int Sign) from,
        (double U, double Value, int Sign) to
    )
    {
        if (from.Sign * to.Sign < 0)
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

    private sealed class Level(int degree)
    {
        public double[] Coefficients { get; } = new double[degree + 1];

        public double[] Noise { get; } = new double[degree + 1];

        public List<(double U, int Sign)> Marks { get; } = [];

        public bool IsNoise() => Coefficients.Zip(Noise, (value, noise) => Math.Abs(value) <= noise).All(within => within);

        public (double U, double Value, int Sign) End(int u) => Judge(u, Coefficients[u * degree], Noise[u * degree]);

        public (double U, double Value, int Sign) SignAt(double u) =>
            Judge(u, Bezier.Evaluate(Coefficients, u).Value, Bezier.Evaluate(Noise, u).Value);

        private static (double U, double Value, int Sign) Judge(double u, double value, double noise) =>
            (u, value, Math.Abs(value) <= noise ? 0 : Math.Sign(value));
    }

    private readonly struct Polynomial(double[] coefficients) : ISlopedFunction
    {
        public (double Value, double Slope) At(double x) => Bezier.Evaluate(coefficients, x);
    }
}
