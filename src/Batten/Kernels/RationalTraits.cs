namespace Batten;

/// <summary>What evaluation needs to know of a rational B-form, besides its rows.</summary>
/// <param name="WeightRatio">The greatest weight over the least.</param>
/// <param name="Ends">On clamped knots, the first point and then the last, which a division would round.</param>
internal sealed record RationalTraits(double WeightRatio, double[]? Ends)
{
    /// <summary>Powers round relative to the greatest weight, which is too coarse where a much smaller one rules.</summary>
    public bool SuitsPowers => WeightRatio <= 16;
}
