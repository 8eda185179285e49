namespace Batten.Tests;

public class ExtrapolationTests
{
    // x² on [1, 3].
    private static readonly Spline Square = new(BSplineBasis.Clamped(2, [1, 2, 3]), [1, 2, 6, 9]);

    [Theory]
    [InlineData(Extrapolation.Extend, 0.25, 20.25, 1, 9, 2)]
    [InlineData(Extrapolation.Linear, 0, 18, 2, 6, 0)]
    [InlineData(Extrapolation.Constant, 1, 9, 0, 0, 0)]
    [InlineData(Extrapolation.Periodic, 6.25, 6.25, 5, 5, 2)]
    [InlineData(Extrapolation.Zero, 0, 0, 0, 0, 0)]
    [InlineData(Extrapolation.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN)]
    public void ValuesAndDerivativesFollowTheRule(
        Extrapolation rule,
        double before,
        double after,
        double slopeBefore,
        double slopeAfter,
        double second
    )
    {
        Spline spline = Square.WithExtrapolation(rule);
        Same([before, after, 1, 9, double.NaN], spline.Evaluate([0.5, 4.5, 1, 3, double.NaN]));
        Same([slopeBefore, slopeAfter, 2, 6], spline.Evaluate([0.5, 4.5, 1, 3], 1));
        Same([slopeBefore, slopeAfter], spline.Derivative().Evaluate([0.5, 4.5]));
        Same([second, second], [spline.Evaluate(4.5, 2), spline.Derivative(2).Evaluate(4.5)]);
        Assert.Equal(double.NaN, spline.Evaluate(double.NaN, 5));
    }

    [Theory]
    [InlineData(Extrapolation.Zero, 0)]
    [InlineData(Extrapolation.Constant, 4)]
    [InlineData(Extrapolation.Extend, 8)]
    [InlineData(Extrapolation.Linear, 8)]
    [InlineData(Extrapolation.Periodic, 2)]
    [InlineData(Extrapolation.NaN, double.NaN)]
    public void AnIntegralWhollyOutside(Extrapolation rule, double expected) =>
        Assert.Equal(expected, Interpolation.Linear([0, 2], [0, 2]).WithExtrapolation(rule).Integrate(3, 5));

    [Theory]
    [InlineData(Extrapolation.Extend)]
    [InlineData(Extrapolation.Linear)]
    [InlineData(Extrapolation.Constant)]
    [InlineData(Extrapolation.Periodic)]
    [InlineData(Extrapolation.Zero)]
    public void IntegralsAreThoseOfTheContinuedFunction(Extrapolation rule)
    {
        Spline spline = Square.WithExtrapolation(rule),
            area = spline.Antiderivative();
        double[] limits = [-6.5, -3, -0.25, 1, 1.5, 3, 3.5, 5, 9.75];
        foreach ((double from, double to) in limits.SelectMany(a => limits.Where(b => a <= b).Select(b => (a, b))))
        {
            double[] breaks = [from, .. Even(-9, 11, 21).Where(x => x > from && x < to), to];
            double expected = Naive.Integral(spline.Evaluate, breaks, 2);
            Close([expected, -expected], [spline.Integrate(from, to), spline.Integrate(to, from)], 1e-13);
            if (rule is not (Extrapolation.Linear or Extrapolation.Periodic))
            {
                Close(expected, area.Evaluate(to) - area.Evaluate(from), 1e-13);
            }
        }

        Assert.Equal(rule is Extrapolation.Linear or Extrapolation.Periodic, area.Extrapolation == Extrapolation.Throw);
        Assert.Equal(double.NaN, spline.Integrate(double.NaN, 2));
    }

    [Fact]
    public void InfinityGivesTheLimit()
    {
        const double Infinity = double.PositiveInfinity;
        Same([Infinity, Infinity], Square.Evaluate([-Infinity, Infinity]));
        Same([-Infinity, Infinity], Square.WithExtrapolation(Extrapolation.Linear).Evaluate([-Infinity, Infinity]));
        Same([1, 9], Square.WithExtrapolation(Extrapolation.Constant).Evaluate([-Infinity, Infinity]));
        Close(26.0 / 3, Square.WithExtrapolation(Extrapolation.Zero).Integrate(-Infinity, Infinity));
        Assert.Equal(Infinity, Square.Integrate(-Infinity, 2));
    }

    [Fact]
    public void ThePeriodicSeamHasTwoSides()
    {
        Spline saw = Square.WithExtrapolation(Extrapolation.Periodic);
        Same([1, 1, 9, 1, 1], saw.Evaluate([-1, 1, 3, 5, 1e15 + 1]));
        Same([9, 9, 9, 9], saw.Evaluate([-1, 1, 3, 5], 0, Side.Left));
    }

    [Fact]
    public void ThrowNamesThePoint()
    {
        Spline spline = Square.WithExtrapolation(Extrapolation.Throw);
        Refused("x", "x = 3.5 lies outside the domain [1, 3]", () => spline.Evaluate(3.5));
        Refused("from", "from = 0", () => spline.Integrate(0, 2));
        Refused("to", "to = 4", () => spline.Integrate(2, 4));
        Same([1, double.NaN, 9], spline.Evaluate([1, double.NaN, 3]));
    }
}
