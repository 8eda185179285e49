using System.CommandLine;
using Batten.Geometry;

namespace Batten.Cli;

internal sealed class PlotCommand : ModelCommand
{
    private readonly Option<string> _data = Flags.Text("--data", "FILE", "Add this table's rows, and for a function their residuals.");
    private readonly Option<bool> _polygon = new("--polygon") { Description = "Add the control polygon." };
    private readonly Option<bool> _basis = new("--basis") { Description = "Add a panel with the B-splines." };
    private readonly Option<bool> _comb = new("--comb") { Description = "Add a curve's curvature comb." };

    public PlotCommand(Terminal terminal)
        : base("plot", "Draw a model to the .png or .svg file that -o names.", terminal) => this.AddAll(_data, _polygon, _basis, _comb);

    protected override void Run(ParseResult parsed, string? output)
    {
        var picture = new PictureFile(output ?? throw new UsageException("plot needs -o FILE, ending in .png or .svg."));
        Function function = LoadFunction(parsed, rule: null);
        (bool polygon, bool basis) = (parsed.GetValue(_polygon), parsed.GetValue(_basis));
        if (function.Channels is CurveChannels curve)
        {
            Vec3[] points =
                basis ? throw new InputException("--basis is for functions, and this is a curve.")
                : parsed.GetValue(_data) is string table ? PointTable.Read(Terminal, table, _data.Name, function.Names).Points
                : [];
            picture.Write(
                Terminal,
                new CurveFigure(curve.InSpace, function.Names)
                {
                    Data = points,
                    ShowPolygon = polygon,
                    ShowComb = parsed.GetValue(_comb),
                }
            );
            return;
        }

        if (parsed.GetValue(_comb))
        {
            throw new InputException("--comb is for curves, and this is a function.");
        }

        if ((polygon || basis) && function.Channels.Splines is null)
        {
            throw new InputException("A tension spline has no B-splines and no control polygon.");
        }

        Series? data = parsed.GetValue(_data) is string path ? ReadData(path, function) : null;
        picture.Write(
            Terminal,
            new FunctionFigure(function)
            {
                Data = data,
                ShowResiduals = data is not null,
                ShowPolygon = polygon,
                ShowBasis = basis,
            }
        );
    }

    /// <summary>The columns that have the model's names, or else the first ones.</summary>
    private Series ReadData(string path, Function function)
    {
        string[] names = [function.Axis.Name, .. function.Names];
        Table table = TableReader.Read(Terminal, path, [.. names.Select((name, k) => new ColumnChoice(_data.Name, $"{k + 1}", name))]);
        Points points = Points.Of(table, function.Axis);
        double[] x = [.. Enumerable.Range(0, table.Lines.Length).Select(i => points.X(i))];
        return new Series(table.Source, function.Axis, table.Names[1..], table.Lines, x, table.Values);
    }
}
