using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace Batten.Cli;

/// <summary>A panel for each column of a function, with its data and band; on request its residuals and its basis.</summary>
internal sealed class FunctionFigure(Function function) : IFigure
{
    // More than a picture can show. Larger inputs are thinned evenly.
    private const int CurvePoints = 2000,
        MaxMarkers = 20_000,
        MaxBSplines = 300,
        MaxColumns = 12;
    private const int MainHeight = 440,
        MinorHeight = 190,
        AxisHeight = 32;

    private static readonly Color Curve = new("#1F5FA8"),
        Marks = new("#333333"),
        Accent = new("#D1641B");

    private static readonly string[] SansFonts = ["Segoe UI", "Helvetica", "Arial", "DejaVu Sans", "Liberation Sans", "Noto Sans"];
    private static readonly string Sans = SansFonts.FirstOrDefault(SkiaSharp.SKFontManager.Default.FontFamilies.Contains, Fonts.Default);

    public Series? Data { get; init; }

    public bool ShowResiduals { get; init; }

    public bool ShowPolygon { get; init; }

    public bool ShowBasis { get; init; }

    public IEnumerable<Panel> Panels()
    {
        if (function.Names.Length > MaxColumns || (ShowBasis && function.Channels.Splines!.Basis.Count > MaxBSplines))
        {
            throw new InputException($"A picture has room for {MaxColumns} columns and {MaxBSplines} B-splines.");
        }

        List<Panel> panels = [];
        for (int k = 0; k < function.Names.Length; k++)
        {
            panels.Add(new Panel(Main(k), MainHeight));
            panels.AddRange(ShowResiduals ? [new Panel(Residuals(k), MinorHeight)] : []);
        }

        panels.AddRange(ShowBasis ? [new Panel(Basis(function.Channels.Splines!.Basis), MinorHeight)] : []);
        (double left, double right) = (
            panels.Min(panel => panel.Plot.Axes.GetLimits().Left),
            panels.Max(panel => panel.Plot.Axes.GetLimits().Right)
        );
        return panels.Select((panel, i) => Align(panel, left, right, isLast: i == panels.Count - 1));
    }

    private static T[] Thin<T>(T[] values, int most) =>
        values.Length <= most ? values : [.. Enumerable.Range(0, most).Select(i => values[(long)i * (values.Length - 1) / (most - 1)])];

    private static double[] Even(Interval range, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Min(range.End, range.Start + (range.Length * (i / (count - 1.0)))))];

    /// <summary>Even points, and both sides of every breakpoint so that corners and jumps are sharp.</summary>
    private double[] Samples(Interval range, int count) =>
        [
            .. Thin(function.Channels.Breakpoints, MaxMarkers)
                .SelectMany(x => new[] { Math.BitDecrement(x), x })
                .Concat(Even(range, count))
                .Where(x => range.Contains(x) && function.Domain.Contains(x))
                .Order(),
        ];

    private Plot Main(int k)
    {
        var plot = new Plot();
        if (function.Fits.ElementAtOrDefault(k)?.ConfidenceBand is { Count: > 1 } band)
        {
            double[] at = Even(function.Domain, band.Count),
                centre = function.Channels.Evaluate(k, at);
            FillY fill = plot.Add.FillY(
                Place(at),
                [.. centre.Zip(band, (y, half) => y - half)],
                [.. centre.Zip(band, (y, half) => y + half)]
            );
            (fill.FillColor, fill.LineWidth, fill.MarkerSize, fill.LegendText) = (Curve.WithAlpha(0.2), 0, 0, "95% confidence");
        }

        if (Data is not null)
        {
            AddMarks(plot, Thin(Data.X, MaxMarkers), Thin(Data.Columns[k], MaxMarkers)).LegendText = "data";
        }

        if (ShowPolygon)
        {
            (double[] corners, double[] heights) = function.Channels.Splines!.Channel(k).ControlPolygon();
            Scatter polygon = plot.Add.Scatter(Place(Thin(corners, MaxMarkers)), Thin(heights, MaxMarkers), Accent);
            (polygon.MarkerShape, polygon.MarkerSize, polygon.LinePattern, polygon.LegendText) = (
                MarkerShape.OpenSquare,
                7,
                LinePattern.Dashed,
                "control polygon"
            );
        }

        double[] x = Samples(function.Domain, CurvePoints);
        Scatter curve = plot.Add.ScatterLine(Place(x), function.Channels.Evaluate(k, x), Curve);
        (curve.LineWidth, curve.LegendText) = (2, "spline");
        plot.ShowLegend(Alignment.UpperRight, Orientation.Horizontal);
        (plot.Legend.ShadowColor, plot.Legend.OutlineWidth, plot.Legend.BackgroundColor) = (Colors.Transparent, 0, Colors.Transparent);

        // Room for the legend above everything else.
        plot.Axes.Margins(0.02, 0.02, 0.05, 0.13);
        return Named(plot, function.Names[k]);
    }

    private Plot Residuals(int k)
    {
        var plot = new Plot();
        (double X, double Y)[] rows =
        [
            .. Thin([.. Data!.X.Zip(Data.Columns[k])], MaxMarkers).Where(row => function.Domain.Contains(row.First)),
        ];
        double[] x = [.. rows.Select(row => row.X)];
        plot.Add.HorizontalLine(0, 1, Curve);
        AddMarks(plot, x, [.. rows.Zip(function.Channels.Evaluate(k, x), (row, fitted) => row.Y - fitted)]);
        plot.Axes.Margins(0.02, 0.15);
        return Named(plot, "residual");
    }

    private Plot Basis(BSplineBasis basis)
    {
        var plot = new Plot();
        var palette = new ScottPlot.Palettes.Category10();
        for (int i = 0; i < basis.Count; i++)
        {
            double[] x = Samples(basis.Support(i), 120);
            plot
                .Add.ScatterLine(Place(x), [.. x.Select(point => basis.EvaluateFunction(i, point))], palette.GetColor(i % basis.Dimension))
                .LineWidth = 1.5f;
        }

        plot.Axes.Margins(0.02, 0.1);
        return Named(plot, "B-splines");
    }

    private Scatter AddMarks(Plot plot, double[] x, double[] y)
    {
        Scatter marks = plot.Add.ScatterPoints(Place(x), y, Marks.WithAlpha(x.Length > 2000 ? 0.25 : 0.75));
        marks.MarkerSize = x.Length > 2000 ? 2.5f : 5;
        return marks;
    }

    private static Plot Named(Plot plot, string name)
    {
        plot.YLabel(name);
        plot.Axes.Left.Label.OffsetX = -8;
        plot.Axes.Left.TickGenerator = Ticks();
        plot.Axes.AutoScale();
        return plot;
    }

    private static NumericAutomatic Ticks() =>
        new() { MinimumTickSpacing = 36, LabelFormatter = value => (value + 0.0).ToString("G10", CultureInfo.InvariantCulture) };

    /// <summary>Gives all panels the same x axis, and names it under the last.</summary>
    private Panel Align(Panel panel, double left, double right, bool isLast)
    {
        Plot plot = panel.Plot;
        plot.Axes.Bottom.TickGenerator = function.Axis.Time is null ? Ticks() : DateTicks.Between(left, right);
        plot.Axes.SetLimitsX(left, right);
        plot.XLabel(isLast ? function.Axis.Name : "");
        plot.Font.Set(Sans);
        foreach (LabelStyle label in new[] { plot.Axes.Left.Label, plot.Axes.Bottom.Label })
        {
            label.FontName = label.Text.All(char.IsAscii) ? Sans : Fonts.Detect(label.Text);
        }

        plot.Layout.Fixed(new PixelPadding(100, 40, isLast ? 30 + AxisHeight : 30, 12));
        return panel with { Height = panel.Height + (isLast ? AxisHeight : 0) };
    }

    /// <summary>Dates are drawn as days since the year 1.</summary>
    private double[] Place(double[] x) =>
        function.Axis.Time is { } time
            ? Array.ConvertAll(x, value => ((double)time.Origin.Ticks / TimeSpan.TicksPerDay) + (value * time.Unit.TotalDays))
            : x;
}
