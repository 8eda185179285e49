namespace Batten;

/// <summary>
/// The LU factors of a square matrix whose row i holds a fixed number of entries from column first[i] on, with
/// first[] never decreasing. Elimination keeps that staircase, with row exchanges too, so U overwrites the matrix.
/// </summary>
internal sealed unsafe class BandedLu
{
    private readonly int _size;
    private readonly int _band;

    // Row k holds the reciprocal of its pivot, then the entries to the right of it.
    private readonly double[] _upper;

    // For each column: how many rows below it were reduced, their multipliers, and how far down its pivot was.
    private readonly byte[] _reduced;
    private readonly double[] _multipliers;
    private readonly byte[]? _exchanges;

    /// <summary>Factors the matrix, and takes <paramref name="entries"/> over. The band is below 256.</summary>
    /// <param name="first">The column of each row's first entry.</param>
    /// <param name="entries">The rows, each of the same length.</param>
    /// <param name="pivoting">False for a totally positive matrix, which is most accurate without exchanges.</param>
    public BandedLu(ReadOnlySpan<int> first, double[] entries, bool pivoting)
    {
        _size = first.Length;
        _band = entries.Length / _size;
        _upper = entries;
        _reduced = new byte[_size];
        _exchanges = pivoting ? new byte[_size] : null;

        long below = 0;
        for (int row = 0; row < _size && SingularColumn < 0; row++)
        {
            int offset = row - first[row];
            below += offset;
            SingularColumn = offset < 0 || offset >= _band ? row : -1;
        }

        _multipliers = SingularColumn < 0 ? Arrays.Uninitialized<double>(checked((int)below)) : [];
        if (SingularColumn < 0)
        {
            SingularColumn = Factor(first);
        }
    }

    /// <summary>The first column without a pivot, or −1 if the matrix is regular.</summary>
    public int SingularColumn { get; } = -1;

    /// <summary>Replaces right-hand sides, one per column of <paramref name="rows"/>, by their solutions.</summary>
    public void Solve(Rows rows)
    {
        Guard.Length(rows.Count, _size, nameof(rows));
        fixed (double* values = rows.Values)
        {
            if (rows.Width == 1)
            {
                SolveOne(values);
            }
            else
            {
                SolveMany(values, rows.Width);
            }
        }
    }

    [MethodImpl(Compilation.Hot)]
    private int Factor(ReadOnlySpan<int> first)
    {
        int band = _band, end = 0;
        fixed (double* upper = _upper, multipliers = _multipliers)
        {
            double* multiplier = multipliers, pivot = upper;
            for (int column = 0; column < first.Length; column++, pivot += band)
            {
                while (end < first.Length && first[end] <= column)
                {
                    end++;
                }

                int below = end - column - 1;
                _reduced[column] = (byte)below;
                _exchanges?[column] = RaiseLargest(pivot, below);
                double reciprocal = 1 / pivot[0];
                if (!double.IsFinite(reciprocal))
                {
                    return column;
                }

                pivot[0] = reciprocal;
                for (double* row = pivot + band; below > 0; below--, row += band)
                {
                    // Each row moves one place left as it is reduced, so all waiting rows start at the next column.
                    double factor = *multiplier++ = row[0] * reciprocal;
                    for (nint j = 1; j < band; j++)
                    {
                        row[j - 1] = row[j] - (factor * pivot[j]);
                    }

                    row[band - 1] = 0;
                }
            }
        }

        return -1;
    }

    private byte RaiseLargest(double* pivot, int below)
    {
        int largest = 0;
        for (int i = 1; i <= below; i++)
        {
            largest = Math.Abs(pivot[i * _band]) > Math.Abs(pivot[largest * _band]) ? i : largest;
        }

        Rows.Swap(new Span<double>(pivot, _band), new Span<double>(pivot + (largest * _band), _band));
        return (byte)largest;
    }

    [MethodImpl(Compilation.Hot)]
    private void SolveOne(double* values) => Substitute(values, 1);

    [MethodImpl(Compilation.Hot)]
    private void SolveMany(double* values, int width) => Substitute(values, width);

    // Inlined twice, so that the loops over a row vanish when the width is 1.
    [MethodImpl(Compilation.Inline)]
    private void Substitute(double* values, int width)
    {
        int size = _size, band = _band;
        fixed (double* upper = _upper, multipliers = _multipliers)
        {
            double* multiplier = multipliers, row = values;
            for (int k = 0; k < size; k++, row += width)
            {
                if (_exchanges is not null)
                {
                    Rows.Swap(new Span<double>(row, width), new Span<double>(row + (_exchanges[k] * width), width));
                }

                for (int i = 1, below = _reduced[k]; i <= below; i++)
                {
                    Subtract(row, *multiplier++, row + (i * width), width);
                }
            }

            for (int k = size - 1; k >= 0; k--)
            {
                row -= width;
                double* entries = upper + ((long)k * band);

                // The nearest row was solved last, so it is used last.
                for (int j = Math.Min(band, size - k) - 1; j > 0; j--)
                {
                    Subtract(row + (j * width), entries[j], row, width);
                }

                Rows.Scale(entries[0], new Span<double>(row, width));
            }
        }
    }

    [MethodImpl(Compilation.Inline)]
    private static void Subtract(double* row, double factor, double* from, int width)
    {
        for (int i = 0; i < width; i++)
        {
            from[i] -= factor * row[i];
        }
    }
}
