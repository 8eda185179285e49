namespace Batten;

/// <summary>Fewer knots, with no row of values moved further than a tolerance anywhere in the domain.</summary>
internal static class KnotRemoval
{
    public static BForm Remove(BForm form, double knot, int times, double tolerance) =>
        form.Knots.IsPeriodic
            ? RemoveFromRing(
                form,
                form,
                Enumerable.Repeat(knot == form.Domain.End ? form.Domain.Start : knot, Math.Min(times, form.Degree + 1)),
                tolerance
            )
            : new KnotSweep(form, tolerance).Remove(candidate => candidate == knot, times);

    public static BForm Simplify(BForm form, double tolerance)
    {
        BForm swept = new KnotSweep(form, tolerance).Simplify();
        if (!form.Knots.IsPeriodic)
        {
            return swept;
        }

        double[] period = KnotSpaces.Period(swept.Knots).ToArray();
        return RemoveFromRing(
            form,
            swept,
            period.Where((_, i) => i <= form.Degree || i >= period.Length - (2 * form.Degree) - 1),
            tolerance
        );
    }

    /// <summary>Near the seam a removal reaches round the ring, so each is tried on the whole spline.</summary>
    private static BForm RemoveFromRing(BForm original, BForm current, IEnumerable<double> knots, double tolerance)
    {
        tolerance = Math.Max(tolerance, Projections.Rounding(original));
        foreach (double knot in knots)
        {
            // The domain must start at a knot.
            if (current.Knots.Multiplicity(knot) > (knot == current.Domain.Start ? 1 : 0))
            {
                (BForm trial, double error) = Projections.ByCoefficients(original, KnotSpaces.PeriodicWithout(current.Knots, knot));
                current = error <= tolerance ? trial : current;
            }
        }

        return current;
    }
}
