namespace Batten;

/// <summary>Turns a caller's coefficients into a <see cref="BForm"/>, or says what is wrong with them.</summary>
internal static class CoefficientRules
{
    /// <summary>Copies a row for each B-spline. On a periodic basis the last d rows may be left out.</summary>
    public static BForm Copy(BSplineBasis basis, ReadOnlySpan<double> coefficients, int channels)
    {
        Guard.NotNull(basis);
        Guard.AtLeast(channels, 1);
        Guard.Finite(coefficients);
        long period = (long)basis.Dimension * channels;
        long all = (long)basis.Count * channels;
        if (coefficients.Length != period && coefficients.Length != all)
        {
            throw new ArgumentException(
                Invariant($"coefficients has {coefficients.Length} values, but must have {period}{(all == period ? "" : $" or {all}")}."),
                nameof(coefficients)
            );
        }

        for (int i = (int)period; i < coefficients.Length; i++)
        {
            int twin = i - (int)period;
            if (coefficients[i] != coefficients[twin])
            {
                throw new ArgumentException(
                    Invariant(
                        $"coefficients[{i}] = {coefficients[i]:R} must repeat coefficients[{twin}] = {coefficients[twin]:R} on a periodic basis."
                    ),
                    nameof(coefficients)
                );
            }
        }

        var form = new BForm(basis.Vector, channels);
        coefficients.CopyTo(form.Values);
        return form.Wrap(0);
    }

    public static Extrapolation RuleOrDefault(Extrapolation? extrapolation, KnotVector knots) =>
        Guard.Defined(extrapolation ?? (knots.IsPeriodic ? Extrapolation.Periodic : Extrapolation.Extend));
}
