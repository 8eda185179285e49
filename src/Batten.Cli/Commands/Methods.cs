namespace Batten.Cli;

/// <summary>What a method needs to fit one y column.</summary>
internal sealed record FitRequest(
    double[] X,
    double[] Y,
    double[]? Slopes,
    EndCondition Left,
    EndCondition Right,
    int Degree,
    double[]? Knots
)
{
    /// <summary>The basis of the given interior knots over the data.</summary>
    public BSplineBasis? Basis =>
        Knots is null ? null
        : Left == EndCondition.Periodic ? BSplineBasis.Periodic(Degree, [X[0], .. Knots, X[^1]])
        : BSplineBasis.Clamped(Degree, [X[0], .. Knots, X[^1]]);
}

/// <summary>A value of <c>--method</c>, and the options that mean something to it.</summary>
internal sealed record Method(string Name, Func<FitRequest, Spline> Fit, params string[] Options);

internal static class Methods
{
    /// <summary>The first is the default.</summary>
    public static readonly Method[] All =
    [
        new("cubic", r => Interpolation.Cubic(r.X, r.Y, r.Left, r.Right), "--ends"),
        new("constant", r => Interpolation.Constant(r.X, r.Y)),
        new("previous", r => Interpolation.Constant(r.X, r.Y, StepRule.Previous)),
        new("next", r => Interpolation.Constant(r.X, r.Y, StepRule.Next)),
        new("linear", r => Interpolation.Linear(r.X, r.Y)),
        new("hermite", r => Interpolation.Hermite(r.X, r.Y, r.Slopes), "--slopes"),
        new("bessel", r => Interpolation.Bessel(r.X, r.Y)),
        new("pchip", r => Interpolation.Pchip(r.X, r.Y)),
        new("akima", r => Interpolation.Akima(r.X, r.Y)),
        new("makima", r => Interpolation.ModifiedAkima(r.X, r.Y)),
        new("steffen", r => Interpolation.Steffen(r.X, r.Y)),
        new("bspline", BSpline, "--ends", "--degree", "--knots"),
    ];

    public static string[] Names => Array.ConvertAll(All, method => method.Name);

    private static Spline BSpline(FitRequest r) =>
        r.Basis is BSplineBasis basis
            ? Interpolation.BSpline(r.X, r.Y, basis, r.Left, r.Right)
            : Interpolation.BSpline(r.X, r.Y, r.Degree, r.Left, r.Right);
}
