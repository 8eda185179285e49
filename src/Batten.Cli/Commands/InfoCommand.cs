using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Batten.Formats;

namespace Batten.Cli;

internal sealed partial class InfoCommand : ModelCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object." };

    public InfoCommand(Terminal terminal)
        : base("info", "Describe a model.", terminal) => Add(_json);

    protected override void Run(ParseResult parsed, string? output)
    {
        List<Fact> facts = [.. Describe(Load(parsed))];
        int width = facts.Max(fact => Label(fact).Length) + 2;
        Terminal.WriteText(
            output,
            parsed.GetValue(_json)
                ? ToJson(facts).ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n"
                : string.Concat(facts.Select(fact => $"{Label(fact).PadRight(width)}{fact.Text}\n"))
        );
    }

    private static IEnumerable<Fact> Describe(Model model)
    {
        yield return new Fact("kind", model.Kind, model.Kind);
        foreach (Fact fact in model.Content is Spline or MultiSpline ? Describe(Function.Of(model)) : Describe(model.Items))
        {
            yield return fact;
        }
    }

    private static IEnumerable<Fact> Describe(IReadOnlyList<Model> items)
    {
        yield return new Fact(
            "items",
            new JsonArray([.. items.Select(item => ToJson(Describe(item)))]),
            $"{items.Count}{string.Concat(items.Select((item, i) => $"\n  {i + 1}: {item.Kind} {string.Join(", ", item.ValueNames)}".TrimEnd()))}"
        );
    }

    private static IEnumerable<Fact> Describe(Function function)
    {
        (MultiSpline splines, Axis axis, IReadOnlyList<string> names) = function;
        yield return new Fact("argumentNames", new JsonArray(axis.Name), axis.Name);
        yield return new Fact("valueNames", new JsonArray([.. names.Select(name => JsonValue.Create(name))]), string.Join(", ", names));
        yield return new Fact("domain", new JsonArray(splines.Domain.Start, splines.Domain.End), axis.Format(splines.Domain));
        if (axis.Time is TimeAxis time)
        {
            string origin = Cells.Format(time.Origin);
            var json = new JsonObject
            {
                ["origin"] = origin,
                ["secondsPerUnit"] = time.Unit.TotalSeconds,
                ["domain"] = new JsonArray(axis.Format(splines.Domain.Start), axis.Format(splines.Domain.End)),
            };
            yield return new Fact(
                "time",
                json,
                $"{(time.Unit.TotalDays == 1 ? "days" : $"units of {time.Unit.TotalSeconds} s")} since {origin}"
            );
        }

        Interval[] ranges = [.. Enumerable.Range(0, splines.Channels).Select(k => splines.Channel(k).Range())];
        JsonArray[] pairs = [.. ranges.Select(range => new JsonArray(range.Start, range.End))];
        yield return new Fact(
            "range",
            pairs is [JsonArray only] ? only : new JsonArray(pairs),
            string.Join(", ", ranges.Select(range => $"{Cells.Format(range.Start)} to {Cells.Format(range.End)}"))
        );
        yield return Fact.Of("degree", splines.Degree);
        yield return Fact.Of("pieces", splines.Basis.Breakpoints().Length - 1);
        yield return Fact.Of("coefficients", splines.Basis.Count);
        yield return new Fact("periodic", splines.Basis.IsPeriodic, splines.Basis.IsPeriodic ? "yes" : "no");
        yield return new Fact("extrapolation", splines.Extrapolation.Name(), splines.Extrapolation.Name());
    }

    private static JsonObject ToJson(IEnumerable<Fact> facts) => new(facts.Select(fact => KeyValuePair.Create(fact.Key, fact.Json)));

    private static string Label(Fact fact) => Capital().Replace(fact.Key, capital => $" {char.ToLowerInvariant(capital.Value[0])}");

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();

    /// <summary>One line of the description, for programs and for people.</summary>
    private sealed record Fact(string Key, JsonNode? Json, string Text)
    {
        public static Fact Of(string key, double value) => new(key, value, Cells.Format(value));
    }
}
