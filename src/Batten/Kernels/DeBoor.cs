namespace Batten;

/// <summary>De Boor's algorithm with one point in each lane, on a span's d + 1 coefficients and the 2d knots around it.</summary>
/// <remarks>Derivatives come in a caller's unit of length, so that no scale of x makes them overflow.</remarks>
internal static unsafe class DeBoor
{
    /// <summary>Turns d + 1 coefficients into the d of the derivative times <paramref name="unit"/> / d.</summary>
    /// <remarks>The derivative's knots start at the second one.</remarks>
    [MethodImpl(Compilation.Inline)]
    public static void Difference<T>(T* knots, T* coefficients, int degree, T unit)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < degree; i++)
        {
            coefficients[i] = (coefficients[i + 1] - coefficients[i]) * (unit / (knots[i + degree] - knots[i]));
        }
    }

    /// <summary>The value at x, which lies in the span. <paramref name="work"/> may be the coefficients themselves.</summary>
    [MethodImpl(Compilation.Inline)]
    public static T Value<T>(T* knots, T* coefficients, int degree, T x, T* work)
        where T : unmanaged, ILanes<T>
    {
        T* level = coefficients;
        for (; degree > 0; knots++, degree--, level = work)
        {
            for (int i = 0; i < degree; i++)
            {
                // In this form the weights 0 and 1 give a coefficient exactly, and nothing overflows.
                T left = knots[i],
                    weight = (x - left) / (knots[i + degree] - left),
                    from = level[i];
                T kept = (default(T) - weight).MultiplyAdd(from, from);

                // Without fusing, what rounding took from the kept part is added back, or a constant would not stay exact.
                work[i] = Simd.Fuses
                    ? weight.MultiplyAdd(level[i + 1], kept)
                    : kept + ((weight * level[i + 1]) + (from - kept - (weight * from)));
            }
        }

        return level[0];
    }

    /// <summary>A derivative at x, times unit^derivative. Overwrites the coefficients.</summary>
    [MethodImpl(Compilation.Inline)]
    public static T Derivative<T>(T* knots, T* coefficients, int degree, T x, int derivative, T unit)
        where T : unmanaged, ILanes<T>
    {
        double factor = 1;
        for (; derivative > 0; derivative--, knots++, degree--)
        {
            Difference(knots, coefficients, degree, unit);
            factor *= degree;
        }

        return Value(knots, coefficients, degree, x, coefficients) * Lanes.Of<T>(factor);
    }

    /// <summary>The piece as a polynomial in (x − origin) / unit, lowest power first. Overwrites the coefficients.</summary>
    [MethodImpl(Compilation.Inline)]
    public static void Expand<T>(T* knots, T* coefficients, int degree, T origin, T unit, T* powers)
        where T : unmanaged, ILanes<T>
    {
        double binomial = 1;
        for (int power = 0; power < degree; power++, knots++)
        {
            // The powers still to come serve as work space.
            int remaining = degree - power;
            powers[power] = Value(knots, coefficients, remaining, origin, powers + power) * Lanes.Of<T>(binomial);
            Difference(knots, coefficients, remaining, unit);
            binomial = binomial * remaining / (power + 1);
        }

        powers[degree] = coefficients[0];
    }

    /// <summary>
    /// <see cref="Expand"/> for a cubic about its left knot, where values and differences share their six divisors.
    /// It is a third of the work, and most of the time that a large cubic takes to prepare.
    /// </summary>
    [MethodImpl(Compilation.Inline)]
    public static void ExpandCubic<T>(T* t, T* c, T unit, T scale, T* powers)
        where T : unmanaged, ILanes<T>
    {
        T first = unit / (t[3] - t[0]),
            second = unit / (t[4] - t[1]),
            inner = unit / (t[3] - t[1]);
        T d0 = (c[1] - c[0]) * first,
            d1 = (c[2] - c[1]) * second,
            d2 = (c[3] - c[2]) * (unit / (t[5] - t[2]));
        T s0 = (d1 - d0) * inner,
            s1 = (d2 - d1) * (unit / (t[4] - t[2]));
        T far = (t[2] - t[0]) * scale,
            near = (t[2] - t[1]) * scale,
            three = Lanes.Of<T>(3);
        T before = far.MultiplyAdd(d0, c[0]),
            after = near.MultiplyAdd(d1, c[1]);
        powers[0] = (near * inner).MultiplyAdd(after - before, before);
        powers[1] = near.MultiplyAdd(s0, d0) * three;
        powers[2] = s0 * three;
        powers[3] = (s1 - s0) * (unit / (t[3] - t[2]));
    }
}
