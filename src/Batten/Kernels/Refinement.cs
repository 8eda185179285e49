namespace Batten;

/// <summary>The Oslo algorithm: a coefficient on finer knots is the blossom at its B-spline's inner knots.</summary>
internal static class Refinement
{
    /// <summary>
    /// The same spline on <paramref name="target"/>, which has every knot of the source that lies strictly between
    /// its own first and last, at least as often. Its domain may be smaller.
    /// </summary>
    [MethodImpl(Compilation.Hot)]
    public static BForm Onto(BForm source, KnotVector target)
    {
        var result = new BForm(target, source.Width);
        int degree = source.Degree,
            span = FirstSourceSpan(source.Knots, target[0]);
        for (int row = 0; row < target.Count; row++)
        {
            span = AdvanceSourceSpan(source.Knots, span, target[row]);
            Blossoms.Evaluate(source, span, target.Values.AsSpan(row + 1, degree), result[row]);
        }

        return result.Wrap();
    }

    /// <summary>The same spline on a part of its domain, with clamped knots.</summary>
    public static BForm Clamp(BForm source, Interval part) =>
        source.Knots.IsClamped && part == source.Domain ? source : Onto(source, source.Knots.ClampedTo(part));

    /// <summary>The non-empty span, inside the domain or not, where a B-spline that starts at this knot starts.</summary>
    public static int FirstSourceSpan(KnotVector source, double knot) =>
        Math.Min(source.CountAtMost(Math.Max(knot, source[0])) - 1, source.LastSpan);

    /// <summary>As <see cref="FirstSourceSpan"/>, given the answer for a knot that is no greater.</summary>
    [MethodImpl(Compilation.Inline)]
    public static int AdvanceSourceSpan(KnotVector source, int span, double knot)
    {
        while (span < source.LastSpan && source[span + 1] <= knot)
        {
            span++;
        }

        return span;
    }
}
