namespace Batten;

/// <summary>Which of two pieces supplies the result at the knot between them.</summary>
public enum Side
{
    /// <summary>The piece that starts at the knot. At the right end of the domain, the last piece.</summary>
    Right,

    /// <summary>
    /// The piece that ends at the knot. At the left end of the domain, the first piece, or the last one
    /// under <see cref="Extrapolation.Periodic"/>.
    /// </summary>
    Left,
}
