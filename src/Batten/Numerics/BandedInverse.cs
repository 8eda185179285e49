namespace Batten;

/// <summary>The entries of (RᵀR)⁻¹ that lie within the band of R, by Takahashi's recurrence, in linear time.</summary>
internal sealed class BandedInverse
{
    private readonly double[] _entries;
    private readonly int _band;

    [MethodImpl(Compilation.Hot)]
    public BandedInverse(BandedQr factor)
    {
        _band = factor.Band;
        _entries = new double[factor.Size * _band];
        for (int k = factor.Size - 1; k >= 0; k--)
        {
            ReadOnlySpan<double> upper = factor.Upper[k][..Math.Min(_band, factor.Size - k)];

            // An unknown that no equation mentions is held at zero, and varies with nothing.
            for (int j = upper.Length - 1; j >= 0 && upper[0] != 0; j--)
            {
                double sum = j == 0 ? 1 / upper[0] : 0;
                for (int i = 1; i < upper.Length; i++)
                {
                    sum -= upper[i] * this[k + i, k + j];
                }

                _entries[(k * _band) + j] = sum / upper[0];
            }
        }
    }

    public double this[int row, int column] => _entries[(Math.Min(row, column) * _band) + Math.Abs(row - column)];
}
