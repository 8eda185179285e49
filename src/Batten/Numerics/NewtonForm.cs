namespace Batten;

/// <summary>The polynomial through given points, as coefficients of 1, (x − x₀), (x − x₀)(x − x₁), ….</summary>
internal static class NewtonForm
{
    /// <summary>Replaces values at distinct nodes by the divided differences [x₀]f, [x₀, x₁]f, ….</summary>
    public static void DivideDifferences(ReadOnlySpan<double> nodes, Span<double> values)
    {
        for (int order = 1; order < nodes.Length; order++)
        {
            for (int i = nodes.Length - 1; i >= order; i--)
            {
                values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
            }
        }
    }

    /// <summary>The polynomial's slope at the first node.</summary>
    public static double FirstSlope(ReadOnlySpan<double> nodes, ReadOnlySpan<double> differences)
    {
        double slope = differences[^1];
        for (int k = differences.Length - 2; k > 0; k--)
        {
            slope = differences[k] + ((nodes[0] - nodes[k]) * slope);
        }

        return slope;
    }
}
