using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Batten.Geometry;

namespace Batten.Formats;

/// <summary>From a model to JSON, a key to a line, so that people can read it and diffs stay small.</summary>
internal sealed class ModelWriter(TextWriter output)
{
    // Each collection is two levels of JSON, and the reader stops at 64.
    private const int MaxNesting = 30;

    private string _indent = "";
    private bool _first;

    public static void Write(Model model, Stream stream)
    {
        RequireShallow(model, 0);
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        new ModelWriter(text).WriteModel(model, outermost: true);
        text.Write('\n');
    }

    /// <summary>The shortest digits that read back as the same bits.</summary>
    private static string Digits(double value)
    {
        // On .NET Framework, "R" is sometimes a digit short and drops the sign of zero.
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        return value == 0 ? (1 / value < 0 ? "-0.0" : "0")
            : double.Parse(text, CultureInfo.InvariantCulture) == value ? text
            : value.ToString("G17", CultureInfo.InvariantCulture);
    }

    private static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static void RequireShallow(Model model, int depth)
    {
        foreach (Model item in model.Items)
        {
            RequireShallow(
                item,
                depth < MaxNesting
                    ? depth + 1
                    : throw new ArgumentException(Invariant($"model has collections more than {MaxNesting} deep."), nameof(model))
            );
        }
    }

    private void WriteModel(Model model, bool outermost)
    {
        string outer = _indent;
        (_indent, _first) = (outer + "  ", true);
        output.Write('{');
        if (outermost)
        {
            Member("format", Quote(ModelFile.FormatName));
            Member("version", Digits(ModelFile.Version));
        }

        Member("kind", Quote(model.Kind));
        WriteDescription(model);
        switch (model.Content)
        {
            case Spline spline:
                WriteBasis(spline.Basis, spline.Extrapolation);
                Member("coefficients", spline.Coefficients);
                break;
            case MultiSpline splines:
                WriteBasis(splines.Basis, splines.Extrapolation);
                Member("coefficients");
                WriteRows(splines.Coefficients, splines.Channels);
                break;
            case TensorSpline tensor:
                WriteTensor(tensor);
                break;
            case SplineCurve<Vec2> plane:
                WriteCurve(plane, 2);
                break;
            case SplineCurve<Vec3> space:
                WriteCurve(space, 3);
                break;
            case TensionSpline tension:
                WriteTension(tension);
                break;
            case LeastSquaresAccumulator accumulator:
                WriteBasis(accumulator.Basis, rule: null);
                Member("channels", Digits(accumulator.Channels));
                Member("state", accumulator.ToState());
                break;
            default:
                WriteItems(model.Items);
                break;
        }

        if (model.Fits.Count > 0)
        {
            WriteFits(model.Fits);
        }

        output.Write($"\n{outer}}}");
        _indent = outer;
    }

    private void WriteDescription(Model model)
    {
        foreach (
            (string key, IReadOnlyList<string> names) in new[] { ("argumentNames", model.ArgumentNames), ("valueNames", model.ValueNames) }
        )
        {
            if (names.Count > 0)
            {
                Member(key, $"[{string.Join(", ", names.Select(Quote))}]");
            }
        }

        if (model.TimeAxis is TimeAxis time)
        {
            string origin = Quote(time.Origin.ToString(ModelFile.TimeFormat, CultureInfo.InvariantCulture));
            Member("time", $"{{\"origin\": {origin}, \"secondsPerUnit\": {Digits((double)time.Unit.Ticks / TimeSpan.TicksPerSecond)}}}");
        }
    }

    private void WriteBasis(BSplineBasis basis, Extrapolation? rule)
    {
        Member("degree", Digits(basis.Degree));
        if (basis.IsPeriodic)
        {
            Member("periodic", "true");
        }

        if (rule is not null)
        {
            Member("extrapolation", Quote(rule.Value.Name()));
        }

        Member("knots", basis.Knots);
    }

    private void WriteTensor(TensorSpline spline)
    {
        Member("axes");
        string outer = _indent;
        for (int k = 0; k < spline.Bases.Count; k++)
        {
            output.Write(k == 0 ? "[{" : ", {");
            (_indent, _first) = (outer + "  ", true);
            WriteBasis(spline.Bases[k], spline.Extrapolation[k]);
            output.Write($"\n{outer}}}");
        }

        output.Write(']');
        _indent = outer;
        Member("coefficients", spline.Coefficients);
    }

    private void WriteCurve<TPoint>(SplineCurve<TPoint> curve, int dimension)
        where TPoint : unmanaged, IPoint<TPoint>
    {
        WriteBasis(curve.Basis, rule: null);
        Member("points");
        WriteRows(MemoryMarshal.Cast<TPoint, double>(curve.Points), dimension);
        if (curve.IsRational)
        {
            Member("weights", curve.Weights);
        }
    }

    private void WriteTension(TensionSpline spline)
    {
        Member("extrapolation", Quote(spline.Extrapolation.Name()));
        Member("sites", spline.Sites);
        Member("values", spline.Values);
        Member("tensions", spline.Tensions);
        Member("secondDerivatives", spline.SecondDerivatives);
        if (spline.Unit != 1)
        {
            Member("unit", Digits(spline.Unit));
        }
    }

    private void WriteFits(IReadOnlyList<FitSummary> fits)
    {
        // JSON has no infinity, so the largest double stands for it.
        static string Bounded(double value) => Digits(Math.Min(value, double.MaxValue));

        Member("fits", "[");
        for (int i = 0; i < fits.Count; i++)
        {
            FitSummary fit = fits[i];
            output.Write($"{(i > 0 ? ", " : "")}{{\"lambda\": {Bounded(fit.Lambda)}, \"degreesOfFreedom\": {Digits(fit.DegreesOfFreedom)}");
            output.Write($", \"rms\": {Bounded(fit.Rms)}, \"confidenceBand\": ");
            WriteNumbers([.. fit.ConfidenceBand]);
            output.Write('}');
        }

        output.Write(']');
    }

    private void WriteItems(IReadOnlyList<Model> items)
    {
        Member("items", "[");
        for (int i = 0; i < items.Count; i++)
        {
            output.Write(i > 0 ? ", " : "");
            WriteModel(items[i], outermost: false);
        }

        output.Write(']');
    }

    private void WriteRows(ReadOnlySpan<double> values, int width)
    {
        output.Write('[');
        for (int i = 0; i < values.Length; i += width)
        {
            output.Write(i > 0 ? ", " : "");
            WriteNumbers(values.Slice(i, width));
        }

        output.Write(']');
    }

    private void WriteNumbers(ReadOnlySpan<double> values)
    {
        output.Write('[');
        for (int i = 0; i < values.Length; i++)
        {
            output.Write(i > 0 ? ", " : "");
            output.Write(Digits(values[i]));
        }

        output.Write(']');
    }

    private void Member(string key, ReadOnlySpan<double> values)
    {
        Member(key);
        WriteNumbers(values);
    }

    private void Member(string key, string value = "")
    {
        output.Write($"{(_first ? "" : ",")}\n{_indent}\"{key}\": {value}");
        _first = false;
    }
}
