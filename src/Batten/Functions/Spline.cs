namespace Batten;

/// <summary>A piecewise polynomial function in B-spline form. Immutable, and safe to share between threads.</summary>
public sealed partial class Spline
{
    /// <summary>Creates the spline Σ cᵢ Bᵢ(x).</summary>
    /// <param name="basis">The B-splines.</param>
    /// <param name="coefficients">
    /// One finite value for each B-spline, copied. On a periodic basis the last d repeat the first, and may be left out.
    /// </param>
    /// <param name="extrapolation">
    /// By default <see cref="Extrapolation.Periodic"/> on a periodic basis, else <see cref="Extrapolation.Extend"/>.
    /// </param>
    public Spline(BSplineBasis basis, ReadOnlySpan<double> coefficients, Extrapolation? extrapolation = null)
        : this(CoefficientRules.Copy(basis, coefficients, 1), extrapolation) { }

    internal Spline(BForm form, Extrapolation? extrapolation = null)
    {
        Form = form;
        Basis = new BSplineBasis(form.Knots);
        Extrapolation = CoefficientRules.RuleOrDefault(extrapolation, form.Knots);
    }

    /// <summary>The degree and the knots.</summary>
    public BSplineBasis Basis { get; }

    /// <summary>One coefficient for each B-spline.</summary>
    public ReadOnlySpan<double> Coefficients => Form.Values;

    /// <summary>The degree of the pieces.</summary>
    public int Degree => Form.Degree;

    /// <summary>The closed interval on which the pieces are defined.</summary>
    public Interval Domain => Form.Domain;

    /// <summary>What the spline is outside its domain.</summary>
    public Extrapolation Extrapolation { get; }

    internal BForm Form { get; }

    /// <summary>The same spline with another rule outside its domain. The two share their data.</summary>
    public Spline WithExtrapolation(Extrapolation extrapolation) => new(Form, extrapolation);

    /// <summary>The vertices of the control polygon: each coefficient at its Greville abscissa.</summary>
    public (double[] X, double[] Y) ControlPolygon() => (Basis.GrevilleAbscissae(), Coefficients.ToArray());

    /// <summary>
    /// A derivative as a spline of lower degree, outside the domain too. Jumps contribute nothing, and an order above
    /// the degree gives zero.
    /// </summary>
    /// <exception cref="OverflowException">A coefficient of the result is too large for a double.</exception>
    public Spline Derivative(int order = 1)
    {
        (BForm form, Extrapolation rule) = Calculus.Derivative(Form, Extrapolation, order);
        return new Spline(form, rule);
    }

    /// <summary>
    /// The antiderivative that is zero at the start of the domain, as a clamped spline of the next degree. Outside the
    /// domain it is the integral of the continued spline; under the rules Linear and Periodic no rule could say that,
    /// and its own is <see cref="Extrapolation.Throw"/>. <see cref="Integrate(double, double)"/> works under all of them.
    /// </summary>
    /// <exception cref="InvalidOperationException">The degree is already <see cref="BSplineBasis.MaxDegree"/>.</exception>
    /// <exception cref="OverflowException">A coefficient of the result is too large for a double.</exception>
    public Spline Antiderivative() => new(Calculus.Antiderivative(Form), Calculus.OfAntiderivative(Extrapolation));

    /// <summary>The integral over the domain.</summary>
    public double Integrate() => Integrate(Domain.Start, Domain.End);

    /// <summary>The signed integral between any two points, following <see cref="Extrapolation"/> outside the domain.</summary>
    public double Integrate(double from, double to) => Integrals.Of(Form, 0, from, to, Extrapolation);

    /// <summary>The bending energy ∫ f″² over the domain, summed piece by piece: corners and jumps add nothing.</summary>
    public double BendingEnergy() => Integrals.OfSquare(Form, 0, derivative: 2);

    /// <summary>The degree, size and domain, for people to read.</summary>
    public override string ToString() => $"Spline of {Basis}";
}
