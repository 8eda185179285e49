namespace Batten.Tests;

/// <summary>Allocation and threads.</summary>
public class ResourceTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(12)]
    public void EvaluationAllocatesNothing(int degree)
    {
        var random = new Random(1);
        Spline spline = Awkward.Spline(random, degree, Ends.Unclamped);
        var pair = MultiSpline.FromChannels(spline, spline);
        double[] x = Even(spline.Domain.Start - 1, spline.Domain.End + 1, 999),
            values = new double[999],
            rows = new double[2 * 999];
        Assert.Equal(
            0,
            Allocated(() =>
            {
                spline.Evaluate(x, values);
                spline.Evaluate(x, 2, Side.Left, values);
                pair.Evaluate(x, rows);
                pair.Evaluate(x[500], 1, rows.AsSpan(0, 2));
                spline.Basis.Evaluate(x[500], values.AsSpan(0, degree + 1));
                values[0] =
                    spline.Evaluate(x[0])
                    + spline.Evaluate(x[500])
                    + spline.Evaluate(x[500], 1)
                    + spline.Integrate(x[0], x[700])
                    + spline.Basis.EvaluateFunction(2, x[500]);
            })
        );
    }

    [Fact]
    public void ACubicAndItsPlanTakeAtMost80BytesAKnot()
    {
        var random = new Random(1);
        double[] x = Awkward.Sites(random, 20_000),
            y = Awkward.Values(random, 20_000);
        Assert.InRange(Allocated(() => Interpolation.Cubic(x, y).Evaluate(1)), 0, 80 * x.Length);
    }

    [Fact]
    public void EightThreadsOnAFreshSplineGiveTheSameBitsAsOne()
    {
        var random = new Random(2);
        double[] x = Awkward.Sites(random, 3000),
            y = Awkward.Values(random, 3000),
            at = Awkward.Values(random, 2000).Map(u => 2000 * u * u);
        double[] expected = Interpolation.BSpline(x, y, 5).Evaluate(at);
        for (int trial = 0; trial < 10; trial++)
        {
            Spline fresh = Interpolation.BSpline(x, y, 5);
            using var start = new Barrier(8);
            double[][] results = new double[8][];
            List<Thread> threads =
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(k => new Thread(() =>
                    {
                        start.SignalAndWait();
                        results[k] = k % 2 == 0 ? fresh.Evaluate(at) : at.Map(fresh.Evaluate);
                    })),
            ];
            threads.ForEach(thread => thread.Start());
            threads.ForEach(thread => thread.Join());
            Assert.All(results, result => SameBits(expected, result));
        }
    }

    [Fact]
    public void ParallelBatchesDoNotDependOnTheThreadCount()
    {
        var random = new Random(3);
        Spline spline = Awkward.Spline(random, 3, Ends.Periodic, 50);
        var pair = MultiSpline.FromChannels(spline, spline);
        double[] x = Awkward.Values(random, 100_003).Map(u => 30 * u),
            values = new double[x.Length],
            rows = new double[2 * x.Length];
        spline.EvaluateParallel(x, 1, Side.Right, 3, values);
        pair.EvaluateParallel(x, rows);
        Assert.True(spline.Evaluate(x, 1).SequenceEqual(values) && pair.Evaluate(x).SequenceEqual(rows));
    }
}
