namespace Batten;

internal interface ISlopedFunction
{
    (double Value, double Slope) At(double x);
}

/// <summary>Newton's method, kept inside a bracket by bisection, to the last bit that the function's rounding allows.</summary>
internal static class BracketedRoot
{
    // Enough for bisection alone to cross every exponent, with a Newton step between each two.
    private const int MaxSteps = 4400;

    /// <summary>The function's values at <paramref name="low"/> &lt; <paramref name="high"/> have opposite signs.</summary>
    [MethodImpl(Compilation.Hot)]
    public static double Find<TFunction>(TFunction function, double low, double atLow, double high, double atHigh)
        where TFunction : struct, ISlopedFunction
    {
        double x = low + ((high - low) / (1 - (atHigh / atLow))),
            lastStep = double.PositiveInfinity;
        for (int step = 0; step < MaxSteps; step++)
        {
            x = x > low && x < high ? x : low + ((high - low) / 2);
            if (x <= low || x >= high)
            {
                break;
            }

            (double value, double slope) = function.At(x);
            double next = x - (value / slope);
            if (value == 0 || (next == x && double.IsFinite(slope)))
            {
                return x;
            }

            (low, atLow, high, atHigh) = (value < 0) == (atLow < 0) ? (x, value, high, atHigh) : (low, atLow, x, value);

            // Steps that stop shrinking are at the mercy of rounding if tiny, and otherwise no better than bisection.
            double size = Math.Abs(next - x);
            if (!(size < lastStep / 2) && size > 0 && size <= 4 * Floating.Epsilon * Math.Abs(x))
            {
                break;
            }

            (x, lastStep) = size < lastStep / 2 ? (next, size) : (double.NaN, double.PositiveInfinity);
        }

        return Math.Abs(atLow) <= Math.Abs(atHigh) ? low : high;
    }
}
