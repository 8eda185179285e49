using System.Numerics;
using static Batten.Columns;

namespace Batten;

/// <summary>A bicubic's values at scattered points, where the four B-splines of a piece, and a line of the net, are one vector.</summary>
internal sealed unsafe class BicubicKernel(TensorForm form)
{
    // A piece's record: a vector for each power of u, then the left end, the reciprocal width and the first coefficient's offset.
    private const int Record = 20;
    private const int Block = 64;

    private readonly double[] _down = Table(form.Axes[0], form.Strides[0]);
    private readonly double[] _across = Table(form.Axes[1], 1);

    public static bool Suits(TensorForm form) =>
        Vector<double>.Count == 4
        && form.Axes is [{ Degree: 3 }, { Degree: 3 }]
        && form.Axes.All(knots => Scans.Steps(knots.Breakpoints()).Least > 1e-300);

    /// <returns>How many points were done before one that is not strictly inside the domain.</returns>
    [MethodImpl(Compilation.Hot)]
    public int Evaluate(ReadOnlySpan<double> points, Span<double> results)
    {
        ((double left, double right), (double bottom, double top)) = (form.Axes[0].Domain, form.Axes[1].Domain);
        (PieceIndex xIndex, PieceIndex yIndex, nint stride) = (form.Axes[0].Index, form.Axes[1].Index, form.Strides[0]);
        double** records = stackalloc double*[2 * Block];
        fixed (
            double* net = form.Values,
                down = _down,
                across = _across,
                xy = points,
                values = results
        )
        {
            for (int done = 0; done < results.Length; done += Block)
            {
                // Searching and summing are each a long chain, and overlap better in loops of their own.
                int length = Math.Min(Block, results.Length - done),
                    count = 0;
                for (
                    double* next = xy + (2 * done);
                    count < length && next[0] > left && next[0] < right && next[1] > bottom && next[1] < top;
                    count++, next += 2
                )
                {
                    Simd.PrefetchAhead(next);
                    records[2 * count] = down + ((nint)xIndex.Find(next[0]) * Record);
                    records[(2 * count) + 1] = across + ((nint)yIndex.Find(next[1]) * Record);
                }

                Sum(net, stride, records, xy + (2 * done), count, values + done);
                if (count < length)
                {
                    return done + count;
                }
            }
        }

        return results.Length;
    }

    [MethodImpl(Compilation.Hot | MethodImplOptions.NoInlining)]
    private static void Sum(double* net, nint stride, double** records, double* xy, nint count, double* results)
    {
        for (nint i = 0; i < count; i++, records += 2, xy += 2)
        {
            double* corner = net + *(long*)(records[0] + 18) + *(long*)(records[1] + 18);
            Vector<double> w = Weights(records[0], xy[0]);
            Vector<double> line =
                (Load(corner) * w[0])
                + (Load(corner + stride) * w[1])
                + ((Load(corner + (2 * stride)) * w[2]) + (Load(corner + (3 * stride)) * w[3]));
            results[i] = Vector.Dot(line, Weights(records[1], xy[1]));
        }
    }

    [MethodImpl(Compilation.Inline)]
    private static Vector<double> Weights(double* record, double x)
    {
        var u = new Vector<double>((x - record[16]) * record[17]);
        return Load(record) + (Load(record + 4) * u) + ((Load(record + 8) + (Load(record + 12) * u)) * (u * u));
    }

    private static double[] Table(KnotVector knots, long stride)
    {
        int[] spans = knots.NonEmptySpans();
        double[] table = new double[Guard.ArrayLength(spans.Length, Record, nameof(knots))];
        for (int piece = 0; piece < spans.Length; piece++)
        {
            int span = spans[piece];
            Span<double> record = table.AsSpan(piece * Record, Record);
            for (int power = 0, factorial = 1; power <= 3; factorial *= ++power)
            {
                CoxDeBoor.AtFraction(knots, span, 0, power, record[(4 * power)..]);
                Rows.Scale(1.0 / factorial, record.Slice(4 * power, 4));
            }

            (record[16], record[17]) = (knots[span], 1 / (knots[span + 1] - knots[span]));
            record[18] = BitConverter.Int64BitsToDouble((span - 3) * stride);
        }

        return table;
    }
}
