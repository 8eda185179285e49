namespace Batten.Geometry;

/// <summary>How far the parameter moves from one point to the next.</summary>
public enum Parameterisation
{
    /// <summary>By the square root of their distance, which keeps sharp turns from looping.</summary>
    Centripetal,

    /// <summary>By their distance, which gives a nearly constant speed.</summary>
    ChordLength,

    /// <summary>Equally.</summary>
    Uniform,
}
