namespace Batten;

/// <summary>What a kernel evaluates. Where the answers are constants, the JIT compiler removes the loops over them.</summary>
internal interface IShape
{
    int Degree { get; }

    int Derivative { get; }

    int Channels { get; }
}

internal readonly struct CubicValues : IShape
{
    public int Degree => 3;

    public int Derivative => 0;

    public int Channels => 1;
}

internal readonly record struct AnyShape(int Degree, int Derivative, int Channels) : IShape;

/// <summary>Evaluates from a <see cref="PowerTable"/>.</summary>
internal readonly unsafe struct PowerKernel<TShape>(TShape shape, double* breaks, double* table, bool prefetch) : IPieceKernel
    where TShape : struct, IShape
{
    /// <summary>One channel at one point.</summary>
    [MethodImpl(Compilation.Inline)]
    public double EvaluatePoint(int piece, double x)
    {
        ScalarLanes left = new(breaks[piece]), scale = new(1 / (breaks[piece + 1] - breaks[piece]));
        var powers = new Horner.Shared<ScalarLanes>(table + (piece * Record(shape)));
        return Horner.Evaluate(powers, shape.Degree, shape.Derivative, Local(shape, new ScalarLanes(x), left, scale), scale).Value;
    }

    [MethodImpl(Compilation.Hot)]
    public int EvaluateRun<T>(int piece, double* x, int count, double* results)
        where T : unmanaged, ILanes<T>
    {
        TShape s = shape;
        T left = Lanes.Of<T>(breaks[piece]), right = Lanes.Of<T>(breaks[piece + 1]);
        T scale = Lanes.Of<T>(1 / (breaks[piece + 1] - breaks[piece]));
        double* record = table + (piece * Record(s)), next = x, last = x + count - Lanes.Count<T>();
        for (; next <= last; next += Lanes.Count<T>(), results += Lanes.Count<T>() * s.Channels)
        {
            T points = Lanes.Load<T>(next);
            if (!points.AllBetween(left, right))
            {
                break;
            }

            T u = Local(s, points, left, scale);
            for (int channel = 0; channel < s.Channels; channel++)
            {
                var powers = new Horner.Shared<T>(record + (channel * (s.Degree + 1)));
                Lanes.Scatter(Horner.Evaluate(powers, s.Degree, s.Derivative, u, scale), results + channel, s.Channels);
            }
        }

        return (int)(next - x);
    }

    [MethodImpl(Compilation.Hot)]
    public void EvaluateBlock<T>(int* pieces, double* x, int count, double* results)
        where T : unmanaged, ILanes<T>
    {
        TShape s = shape;
        double* records = table, ends = breaks;
        int* offsets = stackalloc int[count];
        for (int i = 0; i < count; i++)
        {
            offsets[i] = pieces[i] * Record(s);
        }

        for (int i = 0; prefetch && i < count; i++)
        {
            Simd.Prefetch(records + offsets[i]);
            Simd.Prefetch(records + offsets[i] + Record(s) - 1);
        }

        for (int i = 0; i < count; i += Lanes.Count<T>(), results += Lanes.Count<T>() * s.Channels)
        {
            default(T).GatherPair(ends, pieces + i, out T left, out T right);
            T scale = Lanes.Of<T>(1) / (right - left), u = Local(s, Lanes.Load<T>(x + i), left, scale);
            for (int channel = 0; channel < s.Channels; channel++)
            {
                var powers = new Horner.Gathered<T>(records + (channel * (s.Degree + 1)), offsets + i);
                Lanes.Scatter(Horner.Evaluate(powers, s.Degree, s.Derivative, u, scale), results + channel, s.Channels);
            }
        }
    }

    [MethodImpl(Compilation.Inline)]
    private static int Record(TShape shape) => shape.Channels * (shape.Degree + 1);

    [MethodImpl(Compilation.Inline)]
    private static T Local<T>(TShape shape, T x, T left, T scale)
        where T : unmanaged, ILanes<T> => (x - left).MultiplyAdd(scale, Lanes.Of<T>(-PowerTable.Centre(shape.Degree)));
}
