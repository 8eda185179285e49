namespace Batten;

/// <summary>Binary search in ascending values. NaN counts as less than all of them.</summary>
internal static class Bisection
{
    [MethodImpl(Compilation.Inline)]
    public static int CountAtMost(ReadOnlySpan<double> values, double x)
    {
        int first = 0, length = values.Length;
        while (length > 1)
        {
            // A mask instead of a branch, which random queries would mispredict half the time.
            int half = length >> 1;
            first += half & -(values[first + half - 1] <= x ? 1 : 0);
            length -= half;
        }

        return length > 0 && values[first] <= x ? first + 1 : first;
    }

    public static int CountBelow(ReadOnlySpan<double> values, double x) =>
        x > double.NegativeInfinity ? CountAtMost(values, Math.BitDecrement(x)) : 0;
}
