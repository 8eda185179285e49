using System.Text.Json;
using Batten.Geometry;
using static Batten.Bench.CurveRaces;

namespace Batten.Bench;

/// <summary>Records what the CAD peers say of some curves, for the tests. It lives here because the peers do.</summary>
internal static class CurveFixtures
{
    private static readonly int[] Degrees = [2, 3, 5, 8];

    public static void Write(string path) =>
        File.WriteAllText(path, $"[\n{string.Join(",\n", Degrees.Select(degree => JsonSerializer.Serialize(Case(degree))))}\n]\n");

    private static object Case(int degree)
    {
        SplineCurve<Vec3> curve = Walk(degree, degree + 9);
        double[] at = Data.Make(curve.Basis.Breakpoints().Length, points: 12).At,
            queries = Around(curve, 12);
        Rhino.Geometry.NurbsCurve rhino = ForRhino(curve);
        double[] FromOpenCascade(string workload, double[] arguments) =>
            ExternalPeer.OpenCascade.On(workload, ForPeers(curve, arguments)).Run()?.Values
            ?? throw new InvalidOperationException("OpenCASCADE is missing.");

        return new
        {
            name = $"degree {degree}",
            degree,
            knots = curve.Basis.Knots.ToArray(),
            points = Flatten(curve.Points),
            weights = curve.Weights.ToArray(),
            at,
            queries,
            rhino = at.SelectMany(t =>
                rhino.DerivativeAt(t, 3).SelectMany(v => new[] { v.X, v.Y, v.Z }).Append(rhino.CurvatureAt(t).Length)
            ),
            openCascade = FromOpenCascade("describe", at),
            distances = FromOpenCascade("closest", queries),
            length = FromOpenCascade("length", [])[0],
        };
    }
}
