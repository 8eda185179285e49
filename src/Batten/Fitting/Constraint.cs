namespace Batten;

/// <summary>A value or a derivative that a fit must have exactly.</summary>
public readonly record struct Constraint
{
    /// <summary>Fixes a derivative at a point of the domain. Order 0 is the value.</summary>
    public Constraint(double x, int derivative, double target)
    {
        Guard.AtLeast(derivative, 0);
        (X, Derivative, Target) = (Guard.Finite(x), derivative, Guard.Finite(target));
    }

    /// <summary>The point.</summary>
    public double X { get; }

    /// <summary>The order of the derivative.</summary>
    public int Derivative { get; }

    /// <summary>What that derivative must be.</summary>
    public double Target { get; }

    /// <summary>The fit passes through (x, y).</summary>
    public static Constraint Value(double x, double y) => new(x, 0, y);

    /// <summary>The fit has this slope at x.</summary>
    public static Constraint Slope(double x, double slope) => new(x, 1, slope);
}
