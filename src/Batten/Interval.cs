namespace Batten;

/// <summary>A closed interval of the real line.</summary>
/// <param name="Start">The left end.</param>
/// <param name="End">The right end.</param>
public readonly record struct Interval(double Start, double End)
{
    /// <summary>The distance from <see cref="Start"/> to <see cref="End"/>.</summary>
    public double Length => End - Start;

    /// <summary>Whether <paramref name="x"/> lies in the interval, ends included. False for NaN.</summary>
    public bool Contains(double x) => x >= Start && x <= End;

    /// <summary>The interval as <c>[start, end]</c>, in the invariant culture.</summary>
    public override string ToString() => Invariant($"[{Start:R}, {End:R}]");

    internal double Clamp(double x) => x < Start ? Start : x > End ? End : x;
}
