using Batten.Formats;

namespace Batten.Cli;

/// <summary>A model of one argument, with the names that its columns go by.</summary>
internal sealed record Function(MultiSpline Splines, Axis Axis, IReadOnlyList<string> Names)
{
    public static Function Of(Model model, Extrapolation? rule = null)
    {
        MultiSpline splines = model.Content is Spline spline ? MultiSpline.FromChannels(spline) : model.As<MultiSpline>();
        return new Function(
            rule is null ? splines : splines.WithExtrapolation(rule.Value),
            new Axis(model.ArgumentNames is [string name] ? name : "x", model.TimeAxis),
            model.ValueNames.Count > 0
                ? model.ValueNames
                : [.. Enumerable.Range(1, splines.Channels).Select(k => Header.DefaultName(k, splines.Channels))]
        );
    }

    public Model ToModel() =>
        (Splines.Channels == 1 ? new Model(Splines.Channel(0)) : new Model(Splines)).WithNames([Axis.Name], Names).WithTimeAxis(Axis.Time);

    /// <summary>Writes a table of the values, or of a derivative.</summary>
    public void Tabulate(Terminal terminal, Points points, int derivative, string? output)
    {
        CheckDomain(
            terminal,
            points,
            count =>
                count == points.Count && count == 1
                    ? "the point lies"
                    : $"{count:N0} of {points.Count:N0} points lie{(count == 1 ? "s" : "")}"
        );
        string[] header = [Axis.Name, .. Names.Select(name => derivative == 0 ? name : $"{name}_d{derivative}")];
        terminal.Write(output, stream => TableWriter.Write(stream, header, points, (x, rows) => Splines.Evaluate(x, derivative, rows)));
    }

    /// <summary>Before any output: warns of points outside the domain, or under the rule throw refuses them.</summary>
    public void CheckDomain(Terminal terminal, Points points, Func<long, string> subject)
    {
        long outside = points.CountOutside(Splines.Domain);
        if (outside == 0 || (Splines.Basis.IsPeriodic && Splines.Extrapolation == Extrapolation.Periodic))
        {
            return;
        }

        string problem = $"{subject(outside)} outside the domain, {Axis.Format(Splines.Domain)}";
        terminal.Warn(
            Splines.Extrapolation != Extrapolation.Throw
                ? $"{problem}; extrapolating by the rule {Splines.Extrapolation.Name()} (see --extrapolate)."
                : throw new InputException($"{problem}. Choose a rule other than throw with --extrapolate.")
        );
    }
}
