namespace Batten;

/// <summary>One channel's fits on a given basis under the penalty λ ∫ (f⁽ᵐ⁾)², for any λ.</summary>
internal sealed class PenalisedSmoother : ISmoother
{
    private readonly BasisProblem _problem;
    private readonly int _channel;
    private readonly int _order;
    private readonly List<LinearEquation> _roughness;
    private readonly double _scale;

    public PenalisedSmoother(BasisProblem problem, int channel, int order)
    {
        (_problem, _channel, _order) = (problem, channel, order);
        _roughness = Roughness(problem.Knots, order);
        _scale = Floating.PowerOfTwoBelow(problem.ResidualNorm(new double[problem.Knots.Count], 1, 0, channel));

        // From where the stiffest equation gives way to an average row, to where a bend over the whole domain outweighs all.
        double stiffest = _roughness.Select(equation => Rows.Length(equation.Entries)).DefaultIfEmpty(1).Max();
        LogRange = new Interval(Math.Min(0, -2 * Math.Log(stiffest)) - 12, Math.Log(Math.Max(1, problem.RowCount)) + 9);
    }

    public Interval LogRange { get; }

    public Score[] Scores(double[] logLambdas) =>
        Array.ConvertAll(
            logLambdas,
            logLambda =>
            {
                LinearFit fit = _problem.Factor(PenaltyAt(logLambda));
                double[] solution = fit.Solve([]);
                double norm = _problem.ResidualNorm(solution, solution.Length / _problem.Knots.Count, _channel, _channel) / _scale;
                double freedom = _problem.Freedom(fit),
                    spare = _problem.RowCount - freedom;

                // Residuals at the rounding of the values are all alike, and so close to interpolation the trace is unreliable.
                return new Score(
                    freedom,
                    spare > 1e-5 ? Math.Pow(Math.Max(norm, 64 * Floating.Epsilon) / spare, 2) : double.PositiveInfinity
                );
            }
        );

    public (Spline Spline, FitStatistics Statistics) Fit(Smoothness smoothness, Shape shape)
    {
        double logUnit = (((2 * _order) - 1) * Math.Log(_problem.Knots.Domain.Length)) + Math.Log(_problem.MeanWeight);
        smoothness = smoothness.Settle(this, logUnit, FreedomRange);

        // Where the data alone would leave a gap, λ = 0 means the limit: the least rough of the best fits.
        double logLambda = smoothness.LogLambda!.Value - logUnit,
            least = LogRange.Start - 12;
        logLambda = logLambda < least && _problem.Factor().FindUndetermined() is not null ? least : logLambda;

        // Past this the penalty's own rounding would count for more than the data.
        return _problem.Solve(shape, [_channel], new Penalty(PenaltyAt(Math.Min(logLambda, LogRange.End + 18)), smoothness.Lambda!.Value))[
            0
        ];
    }

    /// <summary>Equations whose squares add up to the integral on a domain of length 1.</summary>
    private static List<LinearEquation> Roughness(KnotVector knots, int order)
    {
        List<LinearEquation> equations = [];
        int[] spans = knots.NonEmptySpans();
        double Share(int span) => (knots[span + 1] - knots[span]) / knots.Domain.Length;
        if (knots.Degree == 0)
        {
            // Steps have no derivative, so that of the polygon through their middles stands in.
            for (int i = 0; i < spans.Length - (knots.IsPeriodic ? 0 : 1); i++)
            {
                double entry = 1 / Math.Sqrt((Share(i) + Share((i + 1) % spans.Length)) / 2);
                equations.Add(new LinearEquation(i, [-entry, entry], []));
            }

            return equations;
        }

        GaussLegendre rule = GaussLegendre.ExactFor(2 * (knots.Degree - order));
        foreach (int span in spans)
        {
            for (int node = 0; node < rule.Nodes.Length; node++)
            {
                double[] entries = new double[knots.Degree + 1];
                CoxDeBoor.AtFraction(knots, span, rule.Nodes[node], order, entries);
                Rows.Scale(Math.Sqrt(rule.Weights[node]) * Math.Pow(Share(span), 0.5 - order), entries);
                equations.Add(new LinearEquation(span - knots.Degree, entries, []));
            }
        }

        return equations;
    }

    /// <summary>Whole numbers in the limits, which the ends of the range all but reach.</summary>
    private Interval FreedomRange()
    {
        Score[] ends = Scores([LogRange.End, LogRange.Start]);
        return new Interval(Math.Round(ends[0].Freedom), Math.Round(ends[1].Freedom));
    }

    private EquationSet PenaltyAt(double logLambda)
    {
        double root = Math.Exp(logLambda / 2);
        return new EquationSet(_roughness, _ => root);
    }
}
