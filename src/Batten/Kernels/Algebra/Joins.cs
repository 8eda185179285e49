namespace Batten;

/// <summary>Smoothness between a Bézier piece and its neighbour, both of one degree.</summary>
internal static class Joins
{
    /// <summary>The first r + 1 rows of the piece that follows with continuity Cʳ, on an interval so many times as long.</summary>
    public static double[] Continue(Rows rows, int order, double ratio)
    {
        double[] next = rows.Slice(rows.Count - order - 1, order + 1).Values.ToArray();
        Bezier.Split(new Rows(next, rows.Width), 1 + ratio, new Rows(new double[next.Length], rows.Width));
        new Rows(next, rows.Width).Reverse();
        return next;
    }

    /// <summary>
    /// The greatest r for which the shorter piece's r + 1 rows at the joint are within a distance of where the longer
    /// piece would put them, or −1. Predicting that way round never magnifies the rows' own errors by the ratio.
    /// </summary>
    public static int Continuity(Rows first, Rows second, double ratio, double tolerance)
    {
        if (ratio > 1)
        {
            var (longer, shorter) = (second.Values.ToArray(), first.Values.ToArray());
            new Rows(longer, first.Width).Reverse();
            new Rows(shorter, first.Width).Reverse();
            return Continuity(new Rows(longer, first.Width), new Rows(shorter, first.Width), 1 / ratio, tolerance);
        }

        var predicted = new Rows(Continue(first, first.Count - 1, ratio), first.Width);
        int order = 0;
        while (order < first.Count && Rows.Distance(predicted[order], second[order]) <= tolerance)
        {
            order++;
        }

        return order - 1;
    }
}
