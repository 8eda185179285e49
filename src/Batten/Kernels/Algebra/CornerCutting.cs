namespace Batten;

/// <summary>Lane and Riesenfeld's subdivision: the rows of a uniform spline after every span is halved.</summary>
internal static class CornerCutting
{
    /// <summary>Doubles every row, then takes the midpoints d times. An open polygon of n rows gets 2n − d, a closed one 2n.</summary>
    public static double[] Halve(Rows rows, int degree, bool closed)
    {
        int count = (2 * rows.Count) + (closed ? degree : 0);
        var doubled = new Rows(new double[Guard.ArrayLength(count, rows.Width, "steps")], rows.Width);
        for (int i = 0; i < count; i++)
        {
            rows[i / 2 % rows.Count].CopyTo(doubled[i]);
        }

        for (int level = 0; level < degree; level++)
        {
            Bezier.Step(doubled.Slice(0, count - level), 0.5);
        }

        return doubled.Slice(0, count - degree).Values.ToArray();
    }
}
