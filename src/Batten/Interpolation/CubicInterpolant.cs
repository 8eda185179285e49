using EndRelation = Batten.Tridiagonal.EndRelation;

namespace Batten;

/// <summary>
/// The C² cubic through given points. It is solved for its second derivatives, the moments M, whose equations stay
/// diagonally dominant under every end condition and any spacing; the coefficients are then blossom values.
/// </summary>
internal static unsafe class CubicInterpolant
{
    private const int Degree = 3;

    public static BForm Build(in Samples data, EndCondition left, EndCondition right)
    {
        if (EndCondition.ArePeriodic(left, right))
        {
            return BuildPeriodic(data);
        }

        // Not-a-knot leaves out the site next to its end, if that is not already gone.
        int n = data.Count;
        int skipLeft = left.Kind == EndKind.NotAKnot && n > 2 ? 1 : 0;
        int skipRight = right.Kind == EndKind.NotAKnot && n > 2 + skipLeft ? 1 : 0;
        KnotVector knots = KnotVector.Clamped(Degree, data.Domain, data.X[(1 + skipLeft)..^(1 + skipRight)]);
        if (n <= 4 && left.Kind == EndKind.NotAKnot && right.Kind == EndKind.NotAKnot)
        {
            // One polynomial runs through all the points, and that is the one whose slopes are estimated.
            left = right = EndCondition.Estimated;
        }

        double[] coefficients = Arrays.Uninitialized<double>(knots.Count);
        double[] moments = Arrays.Uninitialized<double>(n);
        SolveMoments(data, left, right, coefficients, moments);
        fixed (double* x = data.X, y = data.Y)
        {
            var system = new MomentEquations(x, y, n, data.PerUnit);
            FillInner(system, moments, knots.Values, skipLeft, coefficients);
            coefficients[1] = system.Coefficient(moments, 0, 0, knots[4] - knots[3]);
            coefficients[knots.Count - 2] = system.LastInner(moments, knots[knots.Count] - knots[knots.Count - 1]);
        }

        coefficients[0] = data.Y[0];
        coefficients[knots.Count - 1] = data.Y[^1];
        return new BForm(knots, coefficients, 1);
    }

    private static BForm BuildPeriodic(in Samples data)
    {
        Samples.RequireClosed(data.Y, 1);
        var form = new BForm(KnotRules.Periodic(Degree, data.X, "x"), 1);
        double[] moments = new double[data.Count], closed = data.Y.ToArray();
        closed[^1] = closed[0];
        fixed (double* x = data.X, y = closed)
        {
            var system = new MomentEquations(x, y, data.Count, data.PerUnit);
            Tridiagonal.SolveCyclic(new Ring(system), form.Values, moments);
            FillInner(system, moments, form.Knots.Values, 0, form.Values);
            form.Values[1] = system.Coefficient(moments, 0, x[data.Count - 1] - x[data.Count - 2], x[1] - x[0]);
        }

        return form.Wrap(1);
    }

    private static void SolveMoments(in Samples data, EndCondition left, EndCondition right, double[] scratch, double[] moments)
    {
        // A not-a-knot end's own moment is not an unknown: it follows from the next two.
        int n = data.Count;
        int first = left.Kind == EndKind.NotAKnot && n > 2 ? 1 : 0, last = right.Kind == EndKind.NotAKnot && n > 2 ? n - 2 : n - 1;
        fixed (double* x = data.X, y = data.Y)
        {
            Tridiagonal.Solve(
                new MomentEquations(x + first, y + first, last - first + 1, data.PerUnit),
                Relation(data, left, atStart: true, nameof(left)),
                Relation(data, right, atStart: false, nameof(right)),
                scratch,
                moments.AsSpan(first, last - first + 1));
        }

        if (first > 0)
        {
            (double curvature, double outer, double inner) = EndParabola(data, atStart: true);
            moments[0] = ((3 * curvature) - ((1 + outer) * moments[2])) / (1 + inner);
        }

        if (last < n - 1)
        {
            (double curvature, double outer, double inner) = EndParabola(data, atStart: false);
            moments[n - 1] = ((3 * curvature) - ((1 + outer) * moments[n - 3])) / (1 + inner);
        }
    }

    /// <summary>How the outermost unknown moment depends on the next.</summary>
    private static EndRelation Relation(in Samples data, EndCondition condition, bool atStart, string name)
    {
        if (condition.Kind == EndKind.NotAKnot)
        {
            // The moments are linear over the two end intervals. With a single interval: a parabola.
            (double curvature, double outer, double inner) = data.Count > 2 ? EndParabola(data, atStart) : (0, 1, 0);
            return new EndRelation(3 * curvature * inner / (1 + inner), (outer - inner) / (1 + inner));
        }

        if (condition.At(Degree, name) is not [(int order and <= 2, double value)])
        {
            throw new ArgumentException(
                $"{name} ({condition}) must fix only the first or the second derivative; Interpolation.BSpline takes others.", name);
        }

        value = condition.Kind == EndKind.Estimated ? data.EndSlope(atStart, Degree + 1) : Floating.TimesPower(value, data.Unit, order);
        int interval = atStart ? 0 : data.Count - 2;
        return order == 2
            ? new EndRelation(value, 0)
            : new EndRelation((atStart ? 3 : -3) * (data.Secant(interval) - value) / data.Width(interval), -0.5);
    }

    /// <summary>The second derivative of the parabola through an end's three points, and each interval's share of its width.</summary>
    private static (double Curvature, double Outer, double Inner) EndParabola(in Samples data, bool atStart)
    {
        int i = atStart ? 0 : data.Count - 3;
        double before = data.Width(i), after = data.Width(i + 1), width = before + after;
        double curvature = 2 * (data.Secant(i + 1) - data.Secant(i)) / width;
        return atStart ? (curvature, before / width, after / width) : (curvature, after / width, before / width);
    }

    /// <summary>The coefficients whose middle knot is an interior site.</summary>
    [MethodImpl(Compilation.Hot)]
    private static void FillInner(MomentEquations system, double[] moments, double[] knots, int skipped, double[] coefficients)
    {
        for (int j = 2; j < knots.Length - 6; j++)
        {
            coefficients[j] = system.Coefficient(moments, j - 1 + skipped, knots[j + 2] - knots[j + 1], knots[j + 3] - knots[j + 2]);
        }
    }

    /// <summary>Continuity of the slope at each interior site, in the data's unit of length.</summary>
    private readonly struct MomentEquations(double* x, double* y, int count, double perUnit) : ITridiagonalSystem
    {
        private const double Third = 1.0 / 3, Sixth = 1.0 / 6;

        public int Intervals => count - 1;

        [MethodImpl(Compilation.Inline)]
        public (double Lower, double Diagonal, double Upper, double Right) Equation(int row) => Between(row - 1, row);

        [MethodImpl(Compilation.Inline)]
        public (double Lower, double Diagonal, double Upper, double Right) Between(int before, int after)
        {
            double lower = Width(before), upper = Width(after);
            return (lower, 2 * (lower + upper), upper, 6 * (Secant(after) - Secant(before)));
        }

        /// <summary>The blossom at a site and at the knots that are the given distances before and after it.</summary>
        [MethodImpl(Compilation.Inline)]
        public double Coefficient(double[] moments, int site, double before, double after)
        {
            double moment = moments[site], slope = Secant(site) - (Width(site) * Sixth * ((2 * moment) + moments[site + 1]));
            before *= perUnit;
            after *= perUnit;
            return y[site] + (((after - before) * Third * slope) - (before * Sixth * (after * moment)));
        }

        /// <summary>The blossom at the last site, twice, and at the knot before it.</summary>
        public double LastInner(double[] moments, double before)
        {
            int i = count - 2;
            double slope = Secant(i) + (Width(i) * Sixth * (moments[i] + (2 * moments[i + 1])));
            return y[i + 1] - (before * perUnit * Third * slope);
        }

        [MethodImpl(Compilation.Inline)]
        private double Width(int i) => (x[i + 1] - x[i]) * perUnit;

        [MethodImpl(Compilation.Inline)]
        private double Secant(int i) => (y[i + 1] - y[i]) / Width(i);
    }

    private readonly struct Ring(MomentEquations open) : ITridiagonalSystem
    {
        [MethodImpl(Compilation.Inline)]
        public (double Lower, double Diagonal, double Upper, double Right) Equation(int row) =>
            open.Between((row == 0 ? open.Intervals : row) - 1, row);
    }
}
