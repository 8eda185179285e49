using System.Globalization;
using System.Text.RegularExpressions;
using Batten.Formats;

namespace Batten.Cli;

/// <summary>Puts the library's refusals in the user's terms: it counts sorted rows from 0, and knows no options or dates.</summary>
internal static partial class LibraryErrors
{
    public static string Explain(Exception error, Series series, int column)
    {
        string message = error is FittingException { Location: Interval where }
            ? error.Message.Replace(where.ToString(), series.Axis.Format(where), StringComparison.Ordinal)
            : ((ArgumentException)error).Reason();
        message = Parameter()
            .Replace(
                message,
                match =>
                    match.Groups[1].Value switch
                    {
                        "degreesOfFreedom" or "dimension" => "--df",
                        "tension" or "shape" => $"--{match.Groups[1].Value}",
                        ['c', ..] => "--ends",
                        _ => "--knots",
                    }
            );
        return $"{series.Source}: {Element().Replace(message, match => Locate(match, series, column))}";
    }

    private static string Locate(Match element, Series series, int column)
    {
        int row = int.Parse(element.Groups[2].Value, CultureInfo.InvariantCulture);
        string cell = element.Groups[1].Value switch
        {
            "x" => $"{series.Axis.Name} = {series.Axis.Format(series.X[row])}",
            "y" => $"{series.Names[column]} = {Cells.Format(series.Columns[column][row])}",
            _ => $"the weight {Cells.Format(series.Columns[^1][row])}",
        };
        return $"{cell} (line {series.Lines[row]})";
    }

    [GeneratedRegex(@"^(degreesOfFreedom|dimension|tension|shape|(?:breakpoints|constraints)\[\d+\])( =)?")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"\b(x|y|weights)\[(\d+)\] = [-+.E\d]*\d")]
    private static partial Regex Element();
}
