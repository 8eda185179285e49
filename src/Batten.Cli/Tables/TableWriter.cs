using System.Globalization;
using System.Text;

namespace Batten.Cli;

/// <summary>Writes a row of results for each of some points.</summary>
internal delegate void Evaluator(ReadOnlySpan<double> x, Span<double> rows);

/// <summary>Streams results as CSV. Blocks of rows are evaluated and formatted on all processors, and written in order.</summary>
internal static class TableWriter
{
    private const int CellsPerBlock = 1 << 15;
    private const int LongestCell = 32;

    public static void Write(Stream stream, IReadOnlyList<string> names, Points points, Evaluator evaluate)
    {
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', names.Select(Escape)) + "\n"));
        int rows = (int)Math.Clamp(CellsPerBlock / names.Count, 1, points.Count);
        int threads = (int)Math.Min(Environment.ProcessorCount, (points.Count + rows - 1) / rows);
        Block[] blocks = [.. Enumerable.Range(0, threads).Select(_ => new Block(rows, names.Count - 1))];
        for (long first = 0; first < points.Count; first += (long)rows * threads)
        {
            Parallel.For(0, threads, k => blocks[k].Fill(points, first + ((long)k * rows), evaluate));
            foreach (Block block in blocks)
            {
                stream.Write(block.Text);
            }
        }
    }

    /// <summary>Quotes a name where CSV needs it, and keeps a spreadsheet from running it as a formula.</summary>
    public static string Escape(string name)
    {
        name = name is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{name}" : name;
        return name.Any(",;\t\"\r\n".Contains) ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name;
    }

    private sealed class Block(int capacity, int width)
    {
        private readonly double[] _x = new double[capacity];
        private readonly double[] _values = new double[capacity * width];
        private readonly byte[] _text = new byte[capacity * (width + 1) * LongestCell];
        private int _length;

        public ReadOnlySpan<byte> Text => _text.AsSpan(0, _length);

        public void Fill(Points points, long first, Evaluator evaluate)
        {
            int count = (int)Math.Clamp(points.Count - first, 0, capacity);
            for (int i = 0; i < count; i++)
            {
                _x[i] = points.X(first + i);
            }

            evaluate(_x.AsSpan(0, count), _values.AsSpan(0, count * width));
            _length = 0;
            for (int i = 0; i < count; i++)
            {
                if (points.Date is null)
                {
                    Append(_x[i], null, ',');
                }
                else
                {
                    Append(points.Date(first + i), points.DateFormat, ',');
                }

                for (int k = 0; k < width; k++)
                {
                    // Adding zero turns −0 into 0.
                    Append(_values[(i * width) + k] + 0.0, null, k < width - 1 ? ',' : '\n');
                }
            }
        }

        private void Append<T>(T value, string? format, char terminator)
            where T : IUtf8SpanFormattable
        {
            value.TryFormat(_text.AsSpan(_length), out int written, format, CultureInfo.InvariantCulture);
            _length += written;
            _text[_length++] = (byte)terminator;
        }
    }
}
