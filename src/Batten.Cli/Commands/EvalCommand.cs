using System.CommandLine;

namespace Batten.Cli;

internal sealed class EvalCommand : ModelCommand
{
    private readonly Option<string> _at = Flags.Text("--at", "X1,X2,...", "Evaluate at these points.");
    private readonly Option<string> _grid = Flags.Text("--grid", "A:B:COUNT", "Evaluate at COUNT evenly spaced points from A to B.");
    private readonly Option<string> _points = Flags.PointsFile();
    private readonly Option<string> _divide = Flags.Text("--divide", "N", "Evaluate a curve at the ends of N parts of equal length.");
    private readonly Option<string> _derivative = Flags.Derivative();
    private readonly Option<string> _extrapolate = Flags.Extrapolate();

    public EvalCommand(Terminal terminal)
        : base("eval", "Evaluate a model, and write a table.", terminal) =>
        this.AddAll(_at, _grid, _points, _divide, _derivative, _extrapolate);

    protected override void Run(ParseResult parsed, string? output)
    {
        (Option<string> where, string text) = parsed.ExactlyOne(_at, _grid, _points, _divide);
        int derivative = parsed.Integer(_derivative, 0, int.MaxValue) ?? 0;
        int? parts = parsed.Integer(_divide, 1, 100_000_000);
        Function function = LoadFunction(parsed, parsed.Rule(_extrapolate));
        Points points =
            where == _at ? Points.Listed(text, function.Axis, _at.Name)
            : where == _grid ? Grids.Parse(text, function.Axis)
            : parts is null ? Points.FromFile(Terminal, text, function.Axis)
            : function.Channels is CurveChannels curve ? Points.Of(curve.InSpace.Divide(parts.Value))
            : throw new InputException("--divide is for curves. For a function, use --grid.");
        function.Tabulate(Terminal, points, derivative, output);
    }
}
