namespace Batten;

/// <summary>Definite integrals. Each is summed over its own range alone, so a short one loses nothing to a long spline.</summary>
internal static class Integrals
{
    /// <summary>The integral of one channel of the spline as the rule continues it.</summary>
    public static double Of(BForm form, int channel, double from, double to, Extrapolation rule)
    {
        Interval domain = form.Domain;
        if (double.IsNaN(from) || double.IsNaN(to))
        {
            return double.NaN;
        }

        if (rule == Extrapolation.Throw && !(domain.Contains(from) && domain.Contains(to)))
        {
            throw domain.Contains(from) ? Continuation.Refusal(nameof(to), to, domain) : Continuation.Refusal(nameof(from), from, domain);
        }

        return from > to ? -Forward(form, channel, to, from, rule) : Forward(form, channel, from, to, rule);
    }

    /// <summary>The integral over the domain of a derivative's square, piece by piece.</summary>
    public static double OfSquare(BForm form, int channel, int derivative)
    {
        if (derivative > form.Degree)
        {
            return 0;
        }

        GaussLegendre rule = GaussLegendre.ExactFor(2 * (form.Degree - derivative));
        CompensatedSum sum = default;
        for (int span = form.Knots.FirstSpan; span <= form.Knots.LastSpan; span++)
        {
            double width = form.Knots[span + 1] - form.Knots[span];
            for (int node = 0; width > 0 && node < rule.Nodes.Length; node++)
            {
                // The square root of the term, which is in range whenever the term is.
                double scaled = SpanWindow.AtFraction(form, span, channel, rule.Nodes[node], derivative);
                double root = Floating.TimesPower(scaled, Math.Sqrt(width), 1 - (2 * derivative));
                sum.Add(rule.Weights[node] * root * root);
            }
        }

        return sum.Value;
    }

    private static double Forward(BForm form, int channel, double from, double to, Extrapolation rule)
    {
        Interval domain = form.Domain;
        if (domain.Contains(from) && domain.Contains(to))
        {
            return Inside(form, channel, new Interval(from, to));
        }

        if (rule is Extrapolation.NaN or Extrapolation.Periodic)
        {
            return rule == Extrapolation.NaN ? double.NaN : Periodic(form, channel, from, to);
        }

        double before = from < domain.Start ? Continuation.Integral(form, channel, Math.Min(to, domain.Start), from, rule) : 0;
        double after = to > domain.End ? Continuation.Integral(form, channel, Math.Max(from, domain.End), to, rule) : 0;
        return before + Inside(form, channel, new Interval(domain.Clamp(from), domain.Clamp(to))) + after;
    }

    private static double Periodic(BForm form, int channel, double from, double to)
    {
        Interval domain = form.Domain;
        double start = Continuation.Wrap(from, domain, Side.Right),
            end = Continuation.Wrap(to, domain, Side.Right);
        if (double.IsNaN(start) || double.IsNaN(end))
        {
            return double.NaN;
        }

        double seams = Math.Round(((to - from) - (end - start)) / domain.Length);
        return seams <= 0
            ? Inside(form, channel, new Interval(start, end))
            : Inside(form, channel, new Interval(start, domain.End))
                + Inside(form, channel, new Interval(domain.Start, end))
                + (seams > 1 ? (seams - 1) * Inside(form, channel, domain) : 0);
    }

    /// <summary>Sums coefficient × support / (d + 1) over the spline clamped to the range, which is never formed.</summary>
    [MethodImpl(Compilation.Hot)]
    private static double Inside(BForm form, int channel, Interval range)
    {
        if (!(range.Length > 0))
        {
            return 0;
        }

        KnotVector t = form.Knots;
        int degree = t.Degree,
            first = t.FindSpan(range.Start),
            last = t.FindSpan(range.End, Side.Left);
        Span<double> arguments = stackalloc double[degree],
            window = stackalloc double[degree + 1];

        // In this unit the weights add up to less than 1, so only the result can overflow.
        double unit = Floating.PowerOfTwoBelow(range.Length);
        CompensatedSum sum = default;
        for (int i = first - degree; i <= last; i++)
        {
            double start = range.Clamp(t[i]),
                coefficient = form[i][channel];
            if (degree > 0 && (t[i + 1] < range.Start || t[i + degree] > range.End))
            {
                int span = t.FindSpan(start);
                for (int k = 0; k <= degree; k++)
                {
                    window[k] = form[span - degree + k][channel];
                }

                for (int k = 0; k < degree; k++)
                {
                    arguments[k] = range.Clamp(t[i + 1 + k]);
                }

                Blossoms.Collapse(t.Around(span), arguments, new Rows(window, 1));
                coefficient = window[degree];
            }

            sum.Add(coefficient * ((range.Clamp(t[i + degree + 1]) - start) / unit / (2 * (degree + 1))));
        }

        return sum.Value * unit * 2;
    }
}
