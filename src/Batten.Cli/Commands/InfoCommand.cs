using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Batten.Formats;
using Batten.Geometry;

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
        IEnumerable<Fact> facts =
            model.Content is LeastSquaresAccumulator accumulator
                ? [Fact.Of("degree", accumulator.Basis.Degree), Fact.Of("rows", accumulator.Count)]
            : model.Content is TensorSpline tensor
                ?
                [
                    Fact.Each("degree", [.. tensor.Bases.Select(basis => Fact.Of("", basis.Degree))]),
                    Fact.Each("domain", [.. tensor.Bases.Select(basis => Fact.Of("", basis.Domain))]),
                ]
            : model.Content is IReadOnlyList<Model> items ? Describe(items)
            : Describe(Function.Of(model)!);
        foreach (Fact fact in facts)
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
        (Channels channels, Axis axis, string[] names, FitSummary[] fits) = function;
        yield return new Fact("argumentNames", new JsonArray(axis.Name), axis.Name);
        yield return new Fact("valueNames", new JsonArray([.. names.Select(name => JsonValue.Create(name))]), string.Join(", ", names));
        yield return new Fact("domain", new JsonArray(channels.Domain.Start, channels.Domain.End), axis.Format(channels.Domain));
        if (axis.Time is TimeAxis time)
        {
            string origin = Cells.Format(time.Origin);
            var json = new JsonObject
            {
                ["origin"] = origin,
                ["secondsPerUnit"] = time.Unit.TotalSeconds,
                ["domain"] = new JsonArray(axis.Format(channels.Domain.Start), axis.Format(channels.Domain.End)),
            };
            yield return new Fact(
                "time",
                json,
                $"{(time.Unit.TotalDays == 1 ? "days" : $"units of {time.Unit.TotalSeconds} s")} since {origin}"
            );
        }

        yield return Fact.Each("range", [.. names.Select((_, k) => Fact.Of("", channels.Range(k)))]);
        yield return Fact.Of("pieces", channels.Breakpoints.Length - 1);
        yield return new Fact("extrapolation", channels.Extrapolation.Name(), channels.Extrapolation.Name());
        if (channels.Splines?.Basis is BSplineBasis basis)
        {
            yield return Fact.Of("degree", basis.Degree);
            yield return Fact.Of("coefficients", basis.Count);
            yield return Fact.Of("periodic", basis.IsPeriodic);
        }

        foreach (Fact fact in channels is CurveChannels curve ? Describe(curve) : [])
        {
            yield return fact;
        }

        if (channels is TensionChannels tension)
        {
            yield return Fact.Of("tension", tension.Tensions);
        }

        if (fits.Length > 0)
        {
            yield return Fact.Each("lambda", [.. fits.Select(fit => Fact.Of("", fit.Lambda))]);
            yield return Fact.Each("degreesOfFreedom", [.. fits.Select(fit => Fact.Of("", fit.DegreesOfFreedom))]);
            yield return Fact.Each("rms", [.. fits.Select(fit => Fact.Of("", fit.Rms))]);
        }
    }

    private static IEnumerable<Fact> Describe(CurveChannels curve) =>
        [
            Fact.Of("dimension", curve.Count),
            Fact.Of("degree", curve.InSpace.Degree),
            Fact.Of("points", curve.InSpace.Points.Length),
            Fact.Of("rational", curve.InSpace.IsRational),
            Fact.Of("periodic", curve.Repeats),
            Fact.Of("closed", curve.InSpace.IsClosed),
            Fact.Of("length", curve.InSpace.Length(tolerance: 0)),
            .. curve.InPlane is { IsClosed: true } loop ? [Fact.Of("area", loop.Area())] : Array.Empty<Fact>(),
        ];

    private static JsonObject ToJson(IEnumerable<Fact> facts) => new(facts.Select(fact => KeyValuePair.Create(fact.Key, fact.Json)));

    private static string Label(Fact fact) => Capital().Replace(fact.Key, capital => $" {char.ToLowerInvariant(capital.Value[0])}");

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();

    /// <summary>One line of the description, for programs and for people.</summary>
    private sealed record Fact(string Key, JsonNode? Json, string Text)
    {
        // JSON has no infinity, so the largest double stands for it, as in the model file.
        public static Fact Of(string key, double value) =>
            new(key, Math.Clamp(value, double.MinValue, double.MaxValue), Cells.Format(value));

        public static Fact Of(string key, bool value) => new(key, value, value ? "yes" : "no");

        public static Fact Of(string key, Interval range) =>
            new(
                key,
                new JsonArray(Of(key, range.Start).Json, Of(key, range.End).Json),
                $"{Cells.Format(range.Start)} to {Cells.Format(range.End)}"
            );

        /// <summary>One for each column: as it is for a single column, and otherwise a list.</summary>
        public static Fact Each(string key, Fact[] columns) =>
            new(
                key,
                columns is [Fact only] ? only.Json : new JsonArray([.. columns.Select(fact => fact.Json)]),
                string.Join(", ", columns.Select(fact => fact.Text))
            );
    }
}
