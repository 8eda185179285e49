namespace Batten;

/// <summary>The C¹ cubic with given values and slopes: double knots, and the inner Bézier points as coefficients.</summary>
internal static class HermiteInterpolant
{
    /// <summary>Builds it from slopes that are the rise over 1 / <paramref name="perUnit"/> of x.</summary>
    [MethodImpl(Compilation.Hot)]
    public static BForm Build(in Samples data, ReadOnlySpan<double> slopes, double perUnit)
    {
        ReadOnlySpan<double> x = data.X,
            y = data.Y;
        double[] knots = Arrays.Uninitialized<double>(Guard.ArrayLength(x.Length + 2, 2, nameof(x)));
        double[] coefficients = Arrays.Uninitialized<double>(2 * x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            double before = x[i] - x[Math.Max(i - 1, 0)],
                after = x[Math.Min(i + 1, x.Length - 1)] - x[i];
            knots[(2 * i) + 2] = knots[(2 * i) + 3] = x[i];
            coefficients[2 * i] = y[i] - (before * perUnit * slopes[i] / 3);
            coefficients[(2 * i) + 1] = y[i] + (after * perUnit * slopes[i] / 3);
        }

        knots[0] = knots[1] = x[0];
        knots[^1] = knots[^2] = x[^1];
        return new BForm(new KnotVector(3, knots), coefficients, 1);
    }
}
