namespace Batten;

/// <summary>Checked data to fit: sites in any order, a row of values at each, and optional weights.</summary>
internal readonly ref struct Observations
{
    public Observations(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int channels, ReadOnlySpan<double> weights)
    {
        Guard.AtLeast(channels, 1);
        Guard.Length(y.Length, (long)x.Length * channels, nameof(y));
        Guard.Length(weights.Length, weights.IsEmpty ? 0 : x.Length, nameof(weights));
        Guard.Finite(x);
        Guard.Finite(y);
        Guard.NonNegative(weights);
        X = x;
        Y = y;
        Weights = weights;
        Channels = channels;
    }

    public ReadOnlySpan<double> X { get; }

    public ReadOnlySpan<double> Y { get; }

    /// <summary>Empty if all are 1.</summary>
    public ReadOnlySpan<double> Weights { get; }

    public int Channels { get; }

    public int Count => X.Length;

    [MethodImpl(Compilation.Inline)]
    public double Weight(int row) => Weights.IsEmpty ? 1 : Weights[row];

    /// <summary>One channel's y − f(x) for every row, whatever its weight.</summary>
    [MethodImpl(Compilation.Hot)]
    public double[] Residuals(Spline spline, int channel)
    {
        double[] residuals = spline.Evaluate(X);
        ReadOnlySpan<double> y = Y;
        for (int i = 0, k = channel, stride = Channels; i < residuals.Length; i++, k += stride)
        {
            residuals[i] = y[k] - residuals[i];
        }

        return residuals;
    }
}
