namespace Batten;

/// <summary>
/// Finds the piece (the non-empty span) that holds a point. The domain is cut into as many equal buckets as there
/// are pieces; a table gives each bucket's first piece, and one comparison with the next four breakpoints nearly
/// always settles the rest. A crowded bucket is bisected, so clustered knots stay logarithmic.
/// </summary>
internal sealed unsafe class PieceIndex
{
    private const int Window = 4;

    // Adding 2⁵² leaves a number's nearest integer in the low bits of the sum, at any vector width.
    private const double Rounder = 4503599627370496;

    // Past this many pieces the tables leave the fast caches, and a block of points repays a prefetch.
    private const int CachedPieces = 1 << 14;

    private readonly int[] _buckets;
    private readonly double _start;
    private readonly double _bucketsPerUnit;

    public PieceIndex(KnotVector knots)
    {
        Count = knots.CountPieces();

        // Simple knots are their own breakpoints, and the outer ones pad the last window.
        bool shared = Count == knots.LastSpan - knots.FirstSpan + 1 && knots.Degree >= Window - 1;
        Storage = shared ? knots.Values : knots.Breakpoints(padding: Window - 1);
        Offset = shared ? knots.FirstSpan : 0;

        _start = knots.Domain.Start;
        _bucketsPerUnit = Math.Min(Count / knots.Domain.Length, double.MaxValue);
        _buckets = new int[Count + 2];
        FillBuckets();
    }

    /// <summary>The number of pieces.</summary>
    public int Count { get; }

    /// <summary>Holds the breakpoints from <see cref="Offset"/> on.</summary>
    public double[] Storage { get; }

    public int Offset { get; }

    public bool OutgrowsCache => Count > CachedPieces;

    /// <summary>The piece of a point in [start, end). <paramref name="breaks"/> points to the first breakpoint.</summary>
    [MethodImpl(Compilation.Inline)]
    public int Find(double* breaks, double x)
    {
        int piece = _buckets[Bucket(x)], passed = Simd.CountAtMost(breaks + piece + 1, x);
        return passed < Window ? piece + passed : FindInCrowd(breaks, x);
    }

    /// <summary>The pieces of points in [start, end), whose number is a multiple of the width.</summary>
    [MethodImpl(Compilation.Inline)]
    public void Find<T>(double* breaks, double* x, int count, double* scratch, int* pieces)
        where T : unmanaged, ILanes<T>
    {
        T start = Lanes.Of<T>(_start), scale = Lanes.Of<T>(_bucketsPerUnit), rounder = Lanes.Of<T>(Rounder);
        for (int i = 0; i < count; i += Lanes.Count<T>())
        {
            (Lanes.Load<T>(x + i) - start).MultiplyAdd(scale, rounder).Store(scratch + i);
        }

        fixed (int* buckets = _buckets)
        {
            if (OutgrowsCache)
            {
                Prefetch(buckets, breaks, (long*)scratch, count);
            }

            for (nint i = 0; i < count; i++)
            {
                int piece = buckets[(uint)((long*)scratch)[i]], passed = Simd.CountAtMost(breaks + 1 + (uint)piece, x[i]);
                pieces[i] = passed < Window ? piece + passed : -1;
            }
        }

        // Apart from the loop above, which a call would force to keep its variables in memory.
        for (int i = IndexOfUnsettled(pieces, count); i >= 0 && i < count; i++)
        {
            if (pieces[i] < 0)
            {
                pieces[i] = FindInCrowd(breaks, x[i]);
            }
        }
    }

    private static int IndexOfUnsettled(int* pieces, int count) => new ReadOnlySpan<int>(pieces, count).IndexOf(-1);

    [MethodImpl(Compilation.Hot)]
    private static void Prefetch(int* buckets, double* breaks, long* rounded, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Simd.Prefetch(buckets + (uint)rounded[i]);
        }

        for (int i = 0; i < count; i++)
        {
            double* first = breaks + buckets[(uint)rounded[i]];
            Simd.Prefetch(first);
            Simd.Prefetch(first + Window);
        }
    }

    // Rounding is monotone, so a point's bucket lies between those of its piece's two ends.
    [MethodImpl(Compilation.Inline)]
    private int Bucket(double x) => (int)BitConverter.DoubleToInt64Bits(Simd.MultiplyAdd(x - _start, _bucketsPerUnit, Rounder));

    [MethodImpl(Compilation.Hot)]
    private int FindInCrowd(double* breaks, double x)
    {
        int bucket = Bucket(x), first = _buckets[bucket] + Window, last = _buckets[bucket + 1];
        return first + Bisection.CountAtMost(new ReadOnlySpan<double>(breaks + first + 1, last - first), x);
    }

    /// <summary>Entry k becomes the number of interior breakpoints in the buckets before k.</summary>
    [MethodImpl(Compilation.Hot)]
    private void FillBuckets()
    {
        ReadOnlySpan<double> breaks = Storage.AsSpan(Offset, Count);
        int[] buckets = _buckets;
        for (int i = 1; i < breaks.Length; i++)
        {
            buckets[Bucket(breaks[i]) + 1] = i;
        }

        for (int k = 0, passed = 0; k < buckets.Length; k++)
        {
            // The running maximum, without a branch: whether a bucket is empty cannot be predicted.
            int gain = buckets[k] - passed;
            buckets[k] = passed += gain & ~(gain >> 31);
        }
    }
}
