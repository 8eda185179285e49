using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Batten.Formats;

namespace Batten.Cli;

/// <summary>A command that starts by fitting a table.</summary>
internal abstract partial class DataCommand : Command
{
    private static readonly string[] DuplicateRules = ["error", "mean", "first", "last"];

    private readonly Argument<string> _data = new("DATA") { Description = "A CSV table, or - for standard input." };
    private readonly Option<string> _x = Flags.Text(
        "--x",
        "COL",
        "The column of numbers or dates: a name, or a number from 1. Default: 1."
    );
    private readonly Option<string[]> _y = new("--y")
    {
        HelpName = "COL",
        Description = "A column to fit. Repeat it for more. Default: 2.",
    };
    private readonly Option<string> _method = Flags.Text("--method", "M", $"{string.Join(", ", Methods.Names)}. Default: cubic.");
    private readonly Option<string> _ends = Flags.Text("--ends", "ENDS", $"{EndsOption.Forms}. Default: not-a-knot.");
    private readonly Option<string[]> _slopes = new("--slopes") { HelpName = "COL", Description = "For hermite: the slopes of each --y." };
    private readonly Option<string> _degree = Flags.Text("--degree", "D", "For bspline: the degree. Default: 3.");
    private readonly Option<string> _knots = Flags.Text("--knots", "K1,K2,...", "For bspline: the interior knots.");
    private readonly Option<string> _duplicates = Flags.Text(
        "--duplicates",
        "RULE",
        $"Rows with one x and different y: {string.Join(", ", DuplicateRules)}. Default: error."
    );

    private readonly Option<string> _extrapolate = Flags.Extrapolate();
    private readonly Option<string> _output = Flags.Output();

    protected DataCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(_data);
        this.AddAll(_x, _y, _method, _ends, _slopes, _degree, _knots, _duplicates, _extrapolate, _output);
        SetAction(parsed => Run(parsed, parsed.GetValue(_output)));
    }

    protected Terminal Terminal { get; }

    protected abstract void Run(ParseResult parsed, string? output);

    /// <summary>Checks the options, reads the table, fits each y column, and says what it did.</summary>
    protected Function Fit(ParseResult parsed)
    {
        Method method = ChooseMethod(parsed);
        (EndCondition left, EndCondition right) = parsed.GetValue(_ends) is string ends ? EndsOption.Parse(ends) : default;
        int degree = parsed.Integer(_degree, 0, BSplineBasis.MaxDegree) ?? 3;
        Extrapolation? rule = parsed.Rule(_extrapolate);
        string[] y = parsed.GetValue(_y) is { Length: > 0 } chosen ? chosen : ["2"],
            slopes = parsed.GetValue(_slopes) ?? [];
        if (method.Options.Contains(_slopes.Name) && slopes.Length != y.Length)
        {
            throw new UsageException($"--method {method.Name} needs one --slopes column for each y column.");
        }

        Series series = ReadSeries(parsed, y, slopes);
        double[]? knots = parsed.GetValue(_knots) is string list ? ParseKnots(list, series) : null;
        var request = new FitRequest(series.X, [], null, left, right, degree, knots);
        var channels = new Spline[y.Length];
        for (int k = 0; k < y.Length; k++)
        {
            request = request with { Y = series.Columns[k], Slopes = series.Columns.ElementAtOrDefault(y.Length + k) };
            channels[k] = FitColumn(method, request, series, k);
        }

        var splines = MultiSpline.FromChannels(channels);
        var function = new Function(splines.WithExtrapolation(rule ?? splines.Extrapolation), series.Axis, series.Names[..y.Length]);
        Terminal.Messages.WriteLine(
            $"{series.Source}: {method.Name} fit of {string.Join(", ", function.Names)} to {series.X.Length:N0} points, "
                + $"{series.Axis.Name} from {series.Axis.Format(splines.Domain)}{(series.Axis.Time is null ? "" : " (in days)")}"
        );
        return function;
    }

    private static double[] ParseKnots(string list, Series series)
    {
        double[] knots =
        [
            .. list.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(text => series.Axis.Parse(text, "--knots")).Order(),
        ];
        var range = new Interval(series.X[0], series.X[^1]);
        return Array.FindIndex(knots, knot => knot <= range.Start || knot >= range.End) is int i and >= 0
            ? throw new InputException(
                $"--knots: {series.Axis.Format(knots[i])} is not strictly inside the data, {series.Axis.Format(range)}."
            )
            : knots;
    }

    private static Spline FitColumn(Method method, FitRequest request, Series series, int column)
    {
        // The library counts sorted rows from 0; the user knows columns and lines.
        string Locate(string message) =>
            Element()
                .Replace(
                    message,
                    match =>
                    {
                        int row = int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);
                        return match.Groups[1].Value == "x"
                            ? $"{series.Axis.Name} = {series.Axis.Format(series.X[row])} (line {series.Lines[row]})"
                            : $"{series.Names[column]} = {Cells.Format(request.Y[row])} (line {series.Lines[row]})";
                    }
                );

        try
        {
            return method.Fit(request);
        }
        catch (Exception error) when (error is ArgumentException or FittingException)
        {
            string message = error is FittingException { Location: Interval where }
                ? error.Message.Replace(where.ToString(), series.Axis.Format(where), StringComparison.Ordinal)
                : Regex.Replace(((ArgumentException)error).Reason(), @"breakpoints\[\d+\] =", "--knots:");
            throw new InputException($"{series.Source}: {Locate(message)}");
        }
    }

    [GeneratedRegex(@"\b([xy])\[(\d+)\] = [-+.E\d]*\d")]
    private static partial Regex Element();

    /// <summary>An option that the method would ignore is refused.</summary>
    private Method ChooseMethod(ParseResult parsed)
    {
        Method method = Methods.All[parsed.Choice(_method, Methods.Names) ?? 0];
        foreach (Option option in Options.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            string[] takers = [.. Methods.All.Where(other => other.Options.Contains(option.Name)).Select(other => other.Name)];
            if (takers.Length > 0 && !takers.Contains(method.Name))
            {
                throw new UsageException($"{option.Name} does not apply to --method {method.Name}, only to {string.Join(", ", takers)}.");
            }
        }

        return method;
    }

    private Series ReadSeries(ParseResult parsed, string[] y, string[] slopes)
    {
        var duplicates = (Duplicates)(parsed.Choice(_duplicates, DuplicateRules) ?? 0);
        Table table = TableReader.Read(
            Terminal,
            parsed.GetRequiredValue(_data),
            [
                new(_x.Name, parsed.GetValue(_x) ?? "1"),
                .. y.Select(name => new ColumnChoice(_y.Name, name)),
                .. slopes.Select(name => new ColumnChoice(_slopes.Name, name)),
            ]
        );
        Series series = Series.Sort(table).Merge(duplicates);
        if (series.X.Length < table.Lines.Length)
        {
            Terminal.Messages.WriteLine(
                $"{series.Source}: {table.Lines.Length - series.X.Length:N0} rows repeat an earlier {series.Axis.Name}, and were merged"
            );
        }

        return series.X.Length > 1
            ? series
            : throw new InputException($"{series.Source} has only one distinct {series.Axis.Name}; a spline needs at least two.");
    }
}
