using Batten.Geometry;
using ScottPlot;
using ScottPlot.Plottables;
using static Batten.Cli.Drawing;

namespace Batten.Cli;

/// <summary>A curve on equal scales. One in space is seen along each axis in turn.</summary>
internal sealed class CurveFigure(SplineCurve<Vec3> curve, string[] names) : IFigure
{
    private const int Teeth = 160;

    private static readonly PixelPadding Padding = new(100, 40, 62, 12);
    private static readonly Color CombColour = new("#4E9A6B");

    public Vec3[] Data { get; init; } = [];

    public bool ShowPolygon { get; init; }

    public bool ShowComb { get; init; }

    public IEnumerable<Panel> Panels()
    {
        Box<Vec3> box = curve.Bounds();
        double size = box.Min.DistanceTo(box.Max);
        Vec3[] line = curve.ToPolyline(size / 1e4).Points;
        (Vec3 Root, Vec3 Tip)[] comb = ShowComb ? Comb(size) : [];
        return names.Length == 2
            ? [View(line, comb, 0, 1, 720)]
            : [View(line, comb, 0, 1, 480), View(line, comb, 0, 2, 480), View(line, comb, 1, 2, 480)];
    }

    /// <summary>
    /// Teeth at equal lengths, away from the centre of curvature. The longest few are cut, so a cusp does not hide the rest.
    /// </summary>
    private (Vec3 Root, Vec3 Tip)[] Comb(double size)
    {
        double[] t = curve.Divide(Teeth),
            curvatures = Array.ConvertAll(t, at => Math.Min(curve.Curvature(at) * size, 1e6));
        double usual = Math.Max(curvatures.Order().ElementAt(Teeth * 9 / 10), 1e-3);
        return
        [
            .. t.Zip(
                curvatures,
                (at, bend) => (curve.Evaluate(at), curve.Evaluate(at) - (curve.Normal(at) * (size / 16 * Math.Min(bend / usual, 3))))
            ),
        ];
    }

    private Panel View(Vec3[] line, (Vec3 Root, Vec3 Tip)[] comb, int across, int up, int height)
    {
        double[] X(Vec3[] points) => Array.ConvertAll(points, point => CurveChannels.Coordinate(point, across));
        double[] Y(Vec3[] points) => Array.ConvertAll(points, point => CurveChannels.Coordinate(point, up));

        var plot = new Plot();
        foreach ((Vec3 root, Vec3 tip) in comb)
        {
            plot.Add.ScatterLine(X([root, tip]), Y([root, tip]), CombColour.WithAlpha(0.5));
        }

        if (comb.Length > 0)
        {
            Vec3[] tips = [.. comb.Select(tooth => tooth.Tip)];
            plot.Add.ScatterLine(X(tips), Y(tips), CombColour).LegendText = "curvature";
        }

        if (ShowPolygon)
        {
            AddPolygon(plot, X([.. curve.Points]), Y([.. curve.Points]));
        }

        Scatter drawn = plot.Add.ScatterLine(X(line), Y(line), Ink);
        (drawn.LineWidth, drawn.LegendText) = (2, "curve");
        if (Data.Length > 0)
        {
            AddMarks(plot, X(Data), Y(Data)).LegendText = "points";
        }

        AddLegend(plot);
        plot.Axes.Margins(0.04, 0.04, 0.05, 0.12);
        Named(plot, names[up]).XLabel(names[across]);
        plot.Axes.Bottom.TickGenerator = Ticks();
        SetFonts(plot);
        plot.Layout.Fixed(Padding);

        AxisLimits limits = plot.Axes.GetLimits();
        (double wide, double tall) = (PictureFile.Width - Padding.Horizontal, height - Padding.Vertical);
        double half = Math.Max(limits.HorizontalSpan / wide, limits.VerticalSpan / tall) / 2;
        (double x, double y) = (limits.HorizontalCenter, limits.VerticalCenter);
        plot.Axes.SetLimits(x - (half * wide), x + (half * wide), y - (half * tall), y + (half * tall));
        return new Panel(plot, height);
    }
}
