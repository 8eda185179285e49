namespace Batten.Tests.Reference;

/// <summary>Splines in rational arithmetic, straight from the definitions.</summary>
internal static class Exact
{
    /// <summary>The span of x by a linear scan: from the right, and the nearest one outside the domain.</summary>
    public static int Span(ReadOnlySpan<double> t, int degree, double x, Side side = Side.Right)
    {
        int found = -1;
        for (int i = degree; i < t.Length - degree - 1; i++)
        {
            if (t[i] < t[i + 1] && (found < 0 || (side == Side.Right ? t[i] <= x : t[i] < x)))
            {
                found = i;
            }
        }

        return found;
    }

    /// <summary>A derivative of the piece that holds x, by differencing the coefficients and then de Boor's algorithm.</summary>
    public static Rational Value(Spline spline, double x, int derivative = 0, Side side = Side.Right) =>
        Piece(spline, Span(spline.Basis.Knots, spline.Degree, x, side), x, derivative);

    public static Rational Piece(Spline spline, int span, Rational x, int derivative = 0)
    {
        int degree = spline.Degree;
        ReadOnlySpan<double> t = spline.Basis.Knots;
        Rational[] c = [.. spline.Coefficients[(span - degree)..(span + 1)].ToArray().Select(value => (Rational)value)];
        for (int level = 1; level <= degree; level++)
        {
            for (int j = degree; j >= level; j--)
            {
                Rational left = t[span - degree + j],
                    right = t[span + j - level + 1],
                    slope = (c[j] - c[j - 1]) / (right - left);
                c[j] = level <= derivative ? slope * (degree - level + 1) : c[j - 1] + (slope * (x - left));
            }
        }

        return derivative > degree ? 0 : c[degree];
    }

    /// <summary>The piece's blossom from its Taylor coefficients: that of xᵏ is the mean product of k arguments.</summary>
    public static Rational Blossom(Spline spline, int span, double[] arguments)
    {
        int degree = arguments.Length;
        Rational[] symmetric = [1, .. new Rational[degree]];
        foreach (double argument in arguments)
        {
            for (int k = degree; k > 0; k--)
            {
                symmetric[k] += symmetric[k - 1] * argument;
            }
        }

        (Rational sum, Rational falling) = (0, 1);
        for (int k = 0; k <= degree; falling *= degree - k++)
        {
            sum += Piece(spline, span, 0, k) * symmetric[k] / falling;
        }

        return sum;
    }

    /// <summary>The error of a computed value, as a share of the largest coefficient that affects it.</summary>
    public static double RelativeError(Spline spline, double x, double computed)
    {
        int span = Span(spline.Basis.Knots, spline.Degree, x);
        double largest = spline.Coefficients[(span - spline.Degree)..(span + 1)].ToArray().Max(Math.Abs);
        return Math.Abs((Piece(spline, span, x) - computed).ToDouble()) / largest;
    }
}
