namespace Batten.Geometry;

/// <summary>A curve's extent, its meetings with a plane, and the area that it encloses.</summary>
internal static class Measures
{
    private static readonly Vec3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public static Extent Bounds(CurveForm curve)
    {
        // The parameters are found in the segments' frame, and the points in the caller's, where ends are exact.
        Extent box = Extent.Empty;
        foreach (Segment segment in curve.Segments.All)
        {
            Vec3[] hodograph = segment.Hodograph();
            foreach (double u in Axes.Take(curve.Dimension).SelectMany(axis => Turns(hodograph, axis)))
            {
                box = box.With(CurveEvaluation.At(curve, segment.Parameter(u), 0, u == 1 ? Side.Left : Side.Right));
            }
        }

        return box;
    }

    /// <summary>The parameters, as points or stretches, at which the curve is within a tolerance of a plane.</summary>
    public static List<Interval> Meetings(Segments segments, Vec3 point, Vec3 normal, double tolerance)
    {
        List<Interval> found = [];
        (Interval Where, double Height)? near = null;
        void Close()
        {
            found.AddRange(near is null ? [] : [near.Value.Where]);
            near = null;
        }

        foreach (Segment segment in segments.All)
        {
            var height = new Height(segment, point, normal);
            double[] turns = Turns(segment.Hodograph(), normal),
                heights = Array.ConvertAll(turns, u => height.At(u).Value);

            double gap = Scans.MaxMagnitude(heights);
            if (gap <= tolerance && Contact.IsOverlap(segment.Box.Diagonal, gap, tolerance, segments.Noise, segment.Degree))
            {
                near = (new Interval(near is { Height: < 0 } ? near.Value.Where.Start : segment.Range.Start, segment.Range.End), -1);
                continue;
            }

            for (int k = 0; k < turns.Length; k++)
            {
                double t = segment.Parameter(turns[k]),
                    size = Math.Abs(heights[k]);
                if (size <= tolerance)
                {
                    // A turning point is a better place for a touch than a breakpoint that happens to be near it.
                    size = k > 0 && k < turns.Length - 1 ? 0 : size;
                    near =
                        near is { Height: < 0 } && k > 0 && heights.All(value => Math.Abs(value) <= tolerance)
                            ? (new Interval(near.Value.Where.Start, t), -1)
                        : near is null || size < near.Value.Height ? (new Interval(t, t), size)
                        : near;
                    continue;
                }

                Close();
                if (k > 0 && Math.Abs(heights[k - 1]) > tolerance && heights[k - 1] < 0 != heights[k] < 0)
                {
                    t = segment.Parameter(BracketedRoot.Find(height, turns[k - 1], heights[k - 1], turns[k], heights[k]));
                    found.Add(new Interval(t, t));
                }
            }
        }

        Close();
        return found;
    }

    /// <summary>The signed area and the centroid, by Green's theorem, in the segments' frame.</summary>
    public static (double Area, Vec3 Centroid) Region(Segments segments)
    {
        // Exact for a polynomial; the extra nodes serve weights that differ by at most a factor of two.
        GaussLegendre rule = GaussLegendre.ExactFor((3 * segments.All[0].Degree) + 40);
        (double area, Vec3 moment, Vec3 last) = (0, default, segments.All[^1].End);
        foreach (Segment segment in segments.All)
        {
            // A gap counts as a straight edge.
            double bridge = last.Cross(segment.Start).Z;
            (area, moment, last) = (area + bridge, moment + ((last + segment.Start) * (bridge / 2)), segment.End);
            for (int node = 0; node < rule.Nodes.Length; node++)
            {
                (Vec3 point, Vec3 velocity) = segment.At(rule.Nodes[node]);
                double swept = rule.Weights[node] * point.Cross(velocity).Z;
                (area, moment) = (area + swept, moment + (point * swept));
            }
        }

        return (area / 2, moment * (2 / (3 * area)));
    }

    /// <summary>0, the places where the segment turns back along a direction, and 1.</summary>
    private static double[] Turns(Vec3[] hodograph, Vec3 direction)
    {
        double[] places = new double[hodograph.Length];
        return [0, .. places.AsSpan(0, Crossings.Find(Array.ConvertAll(hodograph, direction.Dot), risingOnly: false, places)), 1];
    }

    private readonly struct Height(Segment segment, Vec3 point, Vec3 normal) : ISlopedFunction
    {
        public (double Value, double Slope) At(double x)
        {
            (Vec3 at, Vec3 velocity) = segment.At(x);
            return ((at - point).Dot(normal), velocity.Dot(normal));
        }
    }
}
