using System.CommandLine;
using Batten.Formats;

namespace Batten.Cli;

/// <summary>Options that several commands share, and the checks on their values.</summary>
internal static class Flags
{
    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string> Output() =>
        new("--output", "-o") { HelpName = "FILE", Description = "Write here instead of to standard output." };

    /// <summary>The picture that a command draws beside its output, if one is asked for.</summary>
    public static PictureFile? Picture(this ParseResult parsed, Option<string> plot, Option<string> output) =>
        parsed.GetValue(plot) is not string path ? null
        : parsed.GetValue(output) is string other && Path.GetFullPath(other) == Path.GetFullPath(path)
            ? throw new UsageException($"{plot.Name} and -o both name {path}.")
        : new PictureFile(path);

    public static Option<string> Extrapolate() =>
        Text("--extrapolate", "RULE", $"Outside the domain: {string.Join(", ", ExtrapolationNames.All)}.");

    public static Option<string> Derivative() => Text("--derivative", "K", "Give derivative K instead of the value.");

    public static Option<string> PointsFile() => Text("--points", "FILE", "Evaluate at the x column of this table, in its order.");

    public static int? Integer(this ParseResult parsed, Option<string> option, int min, int max) =>
        parsed.GetValue(option) is not string text ? null
        : int.TryParse(text, out int value) && value >= min && value <= max ? value
        : throw new UsageException(
            $"{option.Name}: {Cells.Quote(text)} must be a whole number {(max == int.MaxValue ? $"of at least {min}" : $"from {min} to {max}")}."
        );

    public static double? NonNegative(string? text, Option option) =>
        text is null ? null
        : Axis.ParseNumber(text, option.Name) is >= 0 and double value ? value
        : throw new UsageException($"{option.Name}: {text} may not be negative.");

    /// <summary>The index of the option's value among some names, whatever its case.</summary>
    public static int? Choice(this ParseResult parsed, Option<string> option, IReadOnlyList<string> names) =>
        parsed.GetValue(option) is string text ? Choice(text, option, names) : null;

    public static int Choice(string text, Option option, IReadOnlyList<string> names) =>
        names.ToList().FindIndex(name => name.Equals(text, StringComparison.OrdinalIgnoreCase)) is int index and >= 0
            ? index
            : throw new UsageException($"{option.Name}: {Cells.Quote(text)} is not one of {string.Join(", ", names)}.");

    public static Extrapolation? Rule(this ParseResult parsed, Option<string> option) =>
        (Extrapolation?)parsed.Choice(option, ExtrapolationNames.All);

    /// <summary>The one of these options that was given, and its value.</summary>
    public static (Option<string> Option, string Value) ExactlyOne(this ParseResult parsed, params Option<string>[] options) =>
        options.Where(option => parsed.GetValue(option) is not null).ToArray() is [Option<string> only]
            ? (only, parsed.GetValue(only)!)
            : throw new UsageException($"Give exactly one of {string.Join(", ", options.Select(option => option.Name))}.");

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }
}
