namespace Batten;

/// <summary>Fewer knots, with no row of values moved further than a tolerance anywhere in the domain.</summary>
internal static class KnotRemoval
{
    public static BForm Remove(BForm form, double knot, int times, double tolerance)
    {
        KnotVector knots = form.Knots;
        if (knots.IsPeriodic)
        {
            double seamOnce = knot == form.Domain.End ? form.Domain.Start : knot;
            return RemoveFromRing(form, form, Enumerable.Repeat(seamOnce, Math.Min(times, form.Degree + 1)), tolerance);
        }

        // Copy by copy, each removal magnifies the rounding of the last, so at a high degree all at once may do better.
        BForm swept = new KnotSweep(form, tolerance).Remove(candidate => candidate == knot, times);
        int first = knots.CountBelow(knot),
            copies = Math.Min(times, knots.Multiplicity(knot));
        if (copies > 1 && form.Count - swept.Count < copies && knot > form.Domain.Start && knot < form.Domain.End)
        {
            var fewer = new KnotVector(form.Degree, [.. knots.Values.AsSpan(0, first), .. knots.Values.AsSpan(first + copies)]);
            (BForm trial, double error) = Projections.ByCoefficients(form, fewer);
            return error <= Math.Max(tolerance, Projections.Rounding(form)) ? trial : swept;
        }

        return swept;
    }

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
