namespace Batten;

/// <summary>The fits of several channels at the same sites. Immutable, and safe to share between threads.</summary>
public sealed class MultiSplineFit
{
    internal MultiSplineFit(SplineFit[] channels)
    {
        Channels = Array.AsReadOnly(channels);
        Spline = MultiSpline.FromChannels(Array.ConvertAll(channels, fit => fit.Spline));
    }

    /// <summary>All the fitted functions.</summary>
    public MultiSpline Spline { get; }

    /// <summary>Each channel's own spline, residuals and statistics.</summary>
    public IReadOnlyList<SplineFit> Channels { get; }
}
