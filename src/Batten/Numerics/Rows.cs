namespace Batten;

/// <summary>A view of consecutive rows of equal width: the one shape of data that the kernels work on.</summary>
internal readonly ref struct Rows(Span<double> values, int width)
{
    /// <summary>The most doubles that a kernel takes from the stack for scratch rows.</summary>
    public const int StackLimit = 2048;

    public Span<double> Values { get; } = values;

    public int Width { get; } = width;

    public int Count => Values.Length / Width;

    public Span<double> this[int row] => Values.Slice(row * Width, Width);

    /// <summary>(1 − weight) · from + weight · to. A weight of 0 or 1 copies, whatever the other row holds.</summary>
    [MethodImpl(Compilation.Inline)]
    public static void Lerp(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double weight, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] =
                weight == 0 ? from[i]
                : weight == 1 ? to[i]
                : from[i] - (weight * from[i]) + (weight * to[i]);
        }
    }

    /// <summary>Adds factor · row to the sum.</summary>
    [MethodImpl(Compilation.Inline)]
    public static void AddScaled(ReadOnlySpan<double> row, double factor, Span<double> sum)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * row[i];
        }
    }

    [MethodImpl(Compilation.Inline)]
    public static void Scale(double factor, Span<double> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] *= factor;
        }
    }

    [MethodImpl(Compilation.Inline)]
    public static void Swap(Span<double> first, Span<double> second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            (first[i], second[i]) = (second[i], first[i]);
        }
    }

    /// <summary>One value from each row.</summary>
    public double[] Column(int column)
    {
        double[] result = new double[Count];
        for (int row = 0; row < result.Length; row++)
        {
            result[row] = Values[(row * Width) + column];
        }

        return result;
    }
}
