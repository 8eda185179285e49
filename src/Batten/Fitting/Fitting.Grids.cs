namespace Batten;

// A fit on a grid is a fit along each axis in turn, of all its lines at once.
public static partial class Fitting
{
    /// <summary>The tensor-product spline with the least sum of squared residuals on a grid.</summary>
    /// <param name="axes">The sites of each of one to six axes, in any order.</param>
    /// <param name="values">One for each combination of sites, with the last axis's index running fastest.</param>
    /// <param name="bases">One for each axis.</param>
    /// <exception cref="FittingException">The sites of some axis do not determine a spline on its basis.</exception>
    public static TensorSpline GridLeastSquares(
        IReadOnlyList<double[]> axes,
        ReadOnlySpan<double> values,
        IReadOnlyList<BSplineBasis> bases
    ) => OnGrid(axes, values, bases, (_, _) => null);

    /// <summary>
    /// Smooths values on a grid along each axis with the penalised spline of that axis's basis. Where the lines along one axis
    /// are all alike, the result along it is that of <c>Smoothing(x, y, basis)</c>.
    /// </summary>
    /// <param name="axes">The sites of each of one to six axes, in any order.</param>
    /// <param name="values">One for each combination of sites, with the last axis's index running fastest.</param>
    /// <param name="bases">One for each axis.</param>
    /// <param name="degreesOfFreedom">For each axis. Those of the whole fit are their product.</param>
    /// <exception cref="FittingException">The sites of some axis do not determine even what the penalty leaves free.</exception>
    public static TensorSpline GridSmoothing(
        IReadOnlyList<double[]> axes,
        ReadOnlySpan<double> values,
        IReadOnlyList<BSplineBasis> bases,
        ReadOnlySpan<double> degreesOfFreedom
    )
    {
        Guard.Length(degreesOfFreedom.Length, Guard.NotNull(axes).Count, nameof(degreesOfFreedom));
        double[] freedoms = degreesOfFreedom.ToArray();

        // The penalty does not depend on the values, so it is chosen on one line of zeros.
        return OnGrid(
            axes,
            values,
            bases,
            (k, knots) =>
                new PenalisedSmoother(
                    Problem(new Observations(axes[k], new double[axes[k].Length], 1, default), knots),
                    0,
                    Math.Clamp(knots.Degree, 1, 2)
                ).Settle(new Smoothness(null, freedoms[k]))
        );
    }

    private static TensorSpline OnGrid(
        IReadOnlyList<double[]> axes,
        ReadOnlySpan<double> values,
        IReadOnlyList<BSplineBasis> bases,
        Func<int, KnotVector, Penalty?> penalty
    )
    {
        int[] shape = Array.ConvertAll(TensorSpline.RequireAxes(axes), sites => sites.Length);
        Guard.Length(TensorSpline.RequireAxes(bases).Length, shape.Length, nameof(bases));
        Guard.MinLength(shape.Min(), 1, nameof(axes));
        return new(
            TensorForm.FromGrid(
                shape,
                values,
                (k, rows, width) =>
                {
                    BasisProblem problem = Problem(new Observations(axes[k], rows, width, default), bases[k].Vector);
                    return MultiSpline
                        .FromChannels([
                            .. problem.Solve(Shape.None, Enumerable.Range(0, width), penalty(k, problem.Knots)).Select(fit => fit.Spline),
                        ])
                        .Form;
                }
            )
        );
    }
}
