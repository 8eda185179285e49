using System.CommandLine;

namespace Batten.Cli;

internal sealed class IntegrateCommand : ModelCommand
{
    private readonly Option<string> _from = Flags.Text("--from", "A", "The lower limit. Default: the start of the domain.");
    private readonly Option<string> _to = Flags.Text("--to", "B", "The upper limit. Default: the end of the domain.");
    private readonly Option<string> _extrapolate = Flags.Extrapolate();

    public IntegrateCommand(Terminal terminal)
        : base("integrate", "Print a model's integral: one number for each y column.", terminal) => this.AddAll(_from, _to, _extrapolate);

    protected override void Run(ParseResult parsed, string? output)
    {
        Function function = LoadFunction(parsed, parsed.Rule(_extrapolate));
        double Limit(Option<string> option, double otherwise) =>
            parsed.GetValue(option) is string text ? function.Axis.Parse(text, option.Name) : otherwise;

        double from = Limit(_from, function.Domain.Start),
            to = Limit(_to, function.Domain.End);
        function.CheckDomain(Terminal, Points.Of([from, to]), count => count == 1 ? "a limit lies" : "both limits lie");
        Terminal.WriteText(output, string.Join(',', function.Channels.Integrate(from, to).Select(area => Cells.Format(area + 0.0))) + "\n");
    }
}
