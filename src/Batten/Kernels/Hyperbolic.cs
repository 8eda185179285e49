namespace Batten;

/// <summary>
/// The shape function of a tension spline, φ(u) = (sinh pu / sinh p − u) / p² with p = τh. It is zero at 0 and 1, has the
/// second derivative 0 and 1 there, and is (u³ − u) / 6 at p = 0. As written it cancels for small p and overflows for large.
/// </summary>
internal static class Hyperbolic
{
    // Below this the series are used; above it the closed forms lose under a digit.
    private const double Small = 2;

    /// <summary>A derivative of φ at u; order −1 is the integral from 0. The caller gives v = 1 − u without its rounding.</summary>
    [MethodImpl(Compilation.Hot)]
    public static double Shape(double p, double u, double v, int order)
    {
        if (p >= Small)
        {
            // Of sinh pu / sinh p, with every exponent at most zero on [0, 1].
            double damping = 1 - Math.Exp(-2 * p),
                rising = Math.Exp(-p * v) / damping,
                falling = Math.Exp(-p * (1 + u)) / damping;
            double ratio = order % 2 == 0 ? rising - falling : rising + falling;
            return order switch
            {
                -1 => (((ratio - (2 * Math.Exp(-p) / damping)) / p) - (u * u / 2)) / p / p,
                0 => (ratio - u) / p / p,
                1 => (ratio - (1 / p)) / p,
                _ => Floating.TimesPower(ratio, p, order - 2),
            };
        }

        double cubic = Tail(3, p),
            scale = 1 / (1 + (p * p * cubic));
        return scale
            * order switch
            {
                -1 => u * u * ((u * u * Tail(4, p * u)) - (cubic / 2)),
                0 => u * ((u * u * Tail(3, p * u)) - cubic),
                1 => (u * u * Tail(2, p * u)) - cubic,
                _ => Floating.TimesPower(order % 2 == 0 ? u * Tail(1, p * u) : Tail(0, p * u), p, (order - 2) & ~1),
            };
    }

    /// <summary>Where in (0, 1) the second derivative is zero, given its values of opposite sign at the two ends.</summary>
    public static double Inflection(double p, double atStart, double atEnd)
    {
        double balance = ((atStart / 2) + (atEnd / 2)) / ((atStart / 2) - (atEnd / 2)),
            z = balance * Math.Tanh(p / 2);
        double offset = p < 1e-5 ? balance / 2 : Math.Log((1 + z) / (1 - z)) / (2 * p);
        return new Interval(0, 1).Clamp(0.5 + offset);
    }

    /// <summary>Σ z²ʲ / (m + 2j)!: what is left of sinh z or cosh z after the powers below m, over zᵐ.</summary>
    private static double Tail(int m, double z)
    {
        double square = z * z,
            term = m <= 1 ? 1
            : m == 2 ? 1.0 / 2
            : m == 3 ? 1.0 / 6
            : 1.0 / 24,
            sum = term;
        if (square > 16)
        {
            return m <= 1 ? (m == 0 ? Math.Cosh(z) : Math.Sinh(z) / z) : (Tail(m - 2, z) - (m == 4 ? 0.5 : 1)) / square;
        }

        for (int n = m + 2; term > Floating.Epsilon / 8 * sum; n += 2)
        {
            term *= square / (n * (n - 1));
            sum += term;
        }

        return sum;
    }
}
