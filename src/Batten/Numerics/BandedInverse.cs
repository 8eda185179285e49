namespace Batten;

/// <summary>The entries of (RᵀR)⁻¹ that lie within the band of R, in linear time.</summary>
/// <remarks>
/// This is Takahashi's recurrence in square-root form: it carries a band of rows of R⁻¹, turned into a triangle. The plain
/// form squares the growth of rounding, which ruins it under a stiff penalty.
/// </remarks>
internal sealed class BandedInverse
{
    private readonly double[] _entries;
    private readonly int _band;

    [MethodImpl(Compilation.Hot)]
    public BandedInverse(BandedQr factor)
    {
        _band = factor.Band;
        _entries = new double[factor.Size * _band];

        // Row j belongs to unknown k + j, and is zero before column j.
        var window = new Rows(new double[_band * _band], _band);
        for (int k = factor.Size - 1; k >= 0; k--)
        {
            MakeRoom(window);

            // An unknown that no equation mentions is held at zero, and varies with nothing.
            ReadOnlySpan<double> upper = factor.Upper[k];
            for (int j = 1; j < _band && upper[0] != 0; j++)
            {
                Rows.AddScaled(window[j], -upper[j] / upper[0], window[0]);
            }

            window[0][0] = upper[0] == 0 ? 0 : 1 / upper[0];
            for (int j = 0; j < _band; j++)
            {
                _entries[(k * _band) + j] = Rows.Dot(window[0], window[j]);
            }
        }
    }

    public double this[int row, int column] => _entries[(Math.Min(row, column) * _band) + Math.Abs(row - column)];

    /// <summary>The quadratic form of at most a band of entries, for the unknowns from <paramref name="first"/> on.</summary>
    [MethodImpl(Compilation.Hot)]
    public double Form(int first, ReadOnlySpan<double> entries)
    {
        double sum = 0;
        for (int i = 0; i < entries.Length; i++)
        {
            ReadOnlySpan<double> row = _entries.AsSpan((first + i) * _band, _band);
            sum += entries[i] * ((entries[i] * row[0]) + (2 * Rows.Dot(entries[(i + 1)..], row[1..])));
        }

        return sum;
    }

    /// <summary>Moves the rows down by one, and rotates pairs of columns until they are a triangle again.</summary>
    [MethodImpl(Compilation.Inline)]
    private static void MakeRoom(Rows window)
    {
        window.Values[..^window.Width].CopyTo(window.Values[window.Width..]);
        window[0].Clear();
        for (int j = window.Width - 1; j > 0; j--)
        {
            double length = Floating.Hypotenuse(window[j][j - 1], window[j][j]),
                cos = window[j][j] / length,
                sin = window[j][j - 1] / length;
            for (int i = 1; i < j && length > 0; i++)
            {
                Span<double> row = window[i];
                (row[j - 1], row[j]) = ((cos * row[j - 1]) - (sin * row[j]), (sin * row[j - 1]) + (cos * row[j]));
            }

            (window[j][j - 1], window[j][j]) = (0, length);
        }
    }
}
