namespace Batten;

/// <summary>A tensor-product spline fitted to scattered points, and how well it fits. Immutable.</summary>
public sealed class TensorSplineFit
{
    private readonly double[] _residuals;

    internal TensorSplineFit(TensorSpline spline, double[] residuals, double rms, double degreesOfFreedom, double lambda) =>
        (Spline, _residuals, Rms, DegreesOfFreedom, Lambda) = (spline, residuals, rms, degreesOfFreedom, lambda);

    /// <summary>The fitted function.</summary>
    public TensorSpline Spline { get; }

    /// <summary>z − f(x, y), in the caller's order.</summary>
    public ReadOnlySpan<double> Residuals => _residuals;

    /// <summary>√(Σ w r² / Σ w).</summary>
    public double Rms { get; }

    /// <summary>The trace of the hat matrix.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>The weight of the penalty.</summary>
    public double Lambda { get; }
}
