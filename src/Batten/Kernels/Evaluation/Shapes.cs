namespace Batten;

/// <summary>What a kernel evaluates. Where the answers are constants, the JIT compiler removes the loops over them.</summary>
internal interface IShape
{
    int Degree { get; }

    int Derivative { get; }

    int Channels { get; }

    /// <summary>Whether each record of the <see cref="PowerTable"/> starts with its piece's left breakpoint.</summary>
    bool Interleaved { get; }

    /// <summary>Whether the last channel divides the others, and is not written.</summary>
    bool Rational { get; }
}

internal readonly struct InterleavedCubicValues : IShape
{
    public int Degree => 3;

    public int Derivative => 0;

    public int Channels => 1;

    public bool Interleaved => true;

    public bool Rational => false;
}

/// <summary>The most common case of all, with nothing left to decide at run time.</summary>
internal readonly struct CachedCubicValues : IShape
{
    public int Degree => 3;

    public int Derivative => 0;

    public int Channels => 1;

    public bool Interleaved => false;

    public bool Rational => false;
}

internal readonly record struct CachedValues(int Degree) : IShape
{
    public int Derivative => 0;

    public int Channels => 1;

    public bool Interleaved => false;

    public bool Rational => false;
}

internal readonly struct RationalCubicInSpace : IShape
{
    public int Degree => 3;

    public int Derivative => 0;

    public int Channels => 4;

    public bool Interleaved => false;

    public bool Rational => true;
}

internal readonly record struct AnyShape(int Degree, int Derivative, int Channels, bool Interleaved) : IShape
{
    public bool Rational { get; init; }
}

internal static class Shapes
{
    /// <summary>The number of results for each point.</summary>
    [MethodImpl(Compilation.Inline)]
    public static int Outputs<TShape>(this TShape shape)
        where TShape : struct, IShape => shape.Channels - (shape.Rational ? 1 : 0);

    /// <summary>The distance between two pieces' records.</summary>
    [MethodImpl(Compilation.Inline)]
    public static int Record<TShape>(this TShape shape)
        where TShape : struct, IShape => (shape.Channels * (shape.Degree + 1)) + (shape.Interleaved ? 1 : 0);

    /// <summary>Where a channel's coefficients start in a record.</summary>
    [MethodImpl(Compilation.Inline)]
    public static int Powers<TShape>(this TShape shape, int channel)
        where TShape : struct, IShape => (channel * (shape.Degree + 1)) + (shape.Interleaved ? 1 : 0);

    /// <summary>The distance between two breakpoints.</summary>
    [MethodImpl(Compilation.Inline)]
    public static int BreakStride<TShape>(this TShape shape)
        where TShape : struct, IShape => shape.Interleaved ? shape.Record() : 1;
}
