namespace Batten;

/// <summary>Which size of the residuals a tolerance bounds.</summary>
public enum ErrorNorm
{
    /// <summary>The largest one.</summary>
    Maximum,

    /// <summary>The root of their weighted mean square.</summary>
    Rms,
}
