namespace Batten.Geometry;

/// <summary>
/// A curve as Bézier segments around the origin with a size near 1, so that geometry is the same at any scale. Each has
/// weights within a factor of two of one another, so that its parameter is not far from its length.
/// </summary>
internal sealed class Segments
{
    private const double MaxWeightRatio = 2;

    public Segments(CurveForm curve)
        : this(curve, curve.Box) { }

    /// <summary>In the frame of a given box, for two curves that must share one.</summary>
    [MethodImpl(Compilation.Hot)]
    public Segments(CurveForm curve, Extent box)
    {
        (Origin, Unit) = (box.Centre, Floating.PowerOfTwoBelow((box.Max / 2).DistanceTo(box.Min / 2)));
        Noise = 8 * Floating.Epsilon * (1 + Math.Min(Origin.Length / Unit, 1 / Floating.Epsilon));
        KnotVector knots = curve.Knots;
        All = new List<Segment>(knots.PieceCount * 5 / 4);
        for (int span = knots.FirstSpan, degree = knots.Degree; span <= knots.LastSpan; span++)
        {
            if (!knots.IsEmpty(span))
            {
                double[] values = new double[(degree + 1) * Segment.Width];
                var rows = new Rows(values, Segment.Width);
                for (int i = 0; i <= degree; i++)
                {
                    rows[i][3] = curve.Weight(span - degree + i);
                    Points.Write(ToLocal(curve.Point(span - degree + i)) * rows[i][3], rows[i], 3);
                }

                Bezier.FromSpan(knots.Around(span), rows);
                new Segment(values, new Interval(knots[span], knots[span + 1])).Cut(IsTame, All);
            }
        }
    }

    public List<Segment> All { get; }

    public Vec3 Origin { get; }

    /// <summary>A power of two: the length in the caller's units of 1 here.</summary>
    public double Unit { get; }

    /// <summary>How far a point here is uncertain, from the rounding of the caller's coordinates.</summary>
    public double Noise { get; }

    [MethodImpl(Compilation.Inline)]
    public Vec3 ToLocal(Vec3 point) => (point - Origin) / Unit;

    public Vec3 ToWorld(Vec3 point) => Origin + (point * Unit);

    /// <summary>A caller's distance here, by default 1e-10 of the size, and never below the rounding.</summary>
    public double Tolerance(double? tolerance, double least = 4) =>
        Math.Max(tolerance is double given ? Math.Min(Guard.NonNegative(given, nameof(tolerance)) / Unit, 1e3) : 1e-10, least * Noise);

    /// <summary>All segments, halved until each part passes a test.</summary>
    public List<Segment> Cut(Func<Segment, bool> isSmallEnough)
    {
        List<Segment> parts = [];
        All.ForEach(segment => segment.Cut(isSmallEnough, parts));
        return parts;
    }

    [MethodImpl(Compilation.Hot)]
    private static bool IsTame(Segment segment)
    {
        (double least, double greatest) = (double.MaxValue, 0);
        for (int i = 0; i <= segment.Degree; i++)
        {
            (least, greatest) = (Math.Min(least, segment.Weight(i)), Math.Max(greatest, segment.Weight(i)));
        }

        // Their common factor is free, and near 1 their products stay in range.
        if (greatest < 1.0 / 16)
        {
            Rows.Scale(1 / Floating.PowerOfTwoBelow(greatest), segment.Rows.Values);
        }

        return greatest <= MaxWeightRatio * least;
    }
}
