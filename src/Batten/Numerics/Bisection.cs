using System.Runtime.InteropServices;

namespace Batten;

/// <summary>Binary search in ascending values. NaN counts as less than all of them.</summary>
internal static class Bisection
{
    public static int CountAtMost(ReadOnlySpan<double> values, double x) =>
        CountAtMost(ref MemoryMarshal.GetReference(values), values.Length, 1, x);

    public static int CountBelow(ReadOnlySpan<double> values, double x) =>
        x > double.NegativeInfinity ? CountAtMost(values, Math.BitDecrement(x)) : 0;

    /// <summary>For values that lie a stride apart.</summary>
    [MethodImpl(Compilation.Inline)]
    public static int CountAtMost(ref double values, int length, int stride, double x)
    {
        int first = 0;
        while (length > 1)
        {
            // A mask instead of a branch, which random queries would mispredict half the time.
            int half = length >> 1;
            first += half & -(Unsafe.Add(ref values, (first + half - 1) * stride) <= x ? 1 : 0);
            length -= half;
        }

        return length > 0 ? first + (Unsafe.Add(ref values, first * stride) <= x ? 1 : 0) : 0;
    }
}
