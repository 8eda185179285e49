namespace Batten;

/// <summary>Which sample a piecewise constant interpolant shows between two sites.</summary>
public enum StepRule
{
    /// <summary>The nearer one; halfway, the later. The only rule that treats both directions alike.</summary>
    Nearest,

    /// <summary>The earlier one, held until the next site (a zero-order hold).</summary>
    Previous,

    /// <summary>The later one.</summary>
    Next,
}
