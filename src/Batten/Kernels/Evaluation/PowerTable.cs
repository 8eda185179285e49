namespace Batten;

/// <summary>
/// Each piece as a polynomial in u = (x − left) / width − centre: for every piece, for every channel, d + 1
/// coefficients side by side, lowest power first.
/// </summary>
internal static unsafe class PowerTable
{
    /// <summary>About the middle, rounding grows like 2ᵈ; past this degree it could exceed 1e-13 of the coefficients.</summary>
    public const int MaxDegree = 9;

    // About the left knot it grows like 3ᵈ, but the value at that knot is de Boor's, to the bit.
    private const int MaxLeftDegree = 3;

    // Leaves room for the sums and factorials of Horner's rule.
    private const double MaxMagnitude = 1e300;

    [MethodImpl(Compilation.Inline)]
    public static double Centre(int degree) => degree <= MaxLeftDegree ? 0 : 0.5;

    /// <summary>The table, or null where the power form would be inaccurate or out of range.</summary>
    public static double[]? TryBuild(BForm form, int lanes)
    {
        long length = (long)form.Knots.Index.Count * form.Width * (form.Degree + 1);
        if (form.Degree > MaxDegree || length > Arrays.MaxLength)
        {
            return null;
        }

        double[] table = Arrays.Uninitialized<double>((int)length);
        fixed (double* knots = form.Knots.Values, rows = form.Values, output = table)
        {
            var builder = new Builder(form, knots, rows, output);
            Simd.Run(ref builder, lanes);
            return builder.InRange ? table : null;
        }
    }

    private struct Builder(BForm form, double* knots, double* rows, double* table) : ILaneWork
    {
        public bool InRange { get; private set; }

        [MethodImpl(Compilation.Hot)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            int lanes = Lanes.Count<T>(), record = form.Width * (form.Degree + 1), last = form.Knots.LastSpan;
            int* spans = stackalloc int[lanes];
            T* scratch = stackalloc T[(4 * form.Degree) + 2];
            bool simple = form.Knots.Index.Count == last - form.Knots.FirstSpan + 1;
            InRange = true;
            for (int span = form.Knots.FirstSpan; span <= last && InRange; table += lanes * record)
            {
                if (simple && span + lanes - 1 <= last && form.Width == 1)
                {
                    InRange = Expand(&span, consecutive: true, scratch, table);
                    span += lanes;
                    continue;
                }

                int found = 0;
                for (; found < lanes && span <= last; span++)
                {
                    spans[found] = span;
                    found += knots[span] < knots[span + 1] ? 1 : 0;
                }

                InRange = found < lanes || Expand(spans, consecutive: false, scratch, table);
                for (int lane = 0; found < lanes && lane < found; lane++)
                {
                    InRange &= Expand(spans + lane, consecutive: false, (ScalarLanes*)scratch, table + (lane * record));
                }
            }
        }

        [MethodImpl(Compilation.Hot)]
        private readonly bool Expand<T>(int* spans, bool consecutive, T* scratch, double* output)
            where T : unmanaged, ILanes<T>
        {
            int degree = form.Degree, channels = form.Width, record = channels * (degree + 1);
            T* window = scratch, coefficients = window + (2 * degree), powers = coefficients + degree + 1;
            T left = SpanWindow.Knot<T>(knots, 0, spans, consecutive);
            T width = SpanWindow.Knot<T>(knots, 1, spans, consecutive) - left;
            T limit = Lanes.Of<T>(MaxMagnitude), origin = width * Lanes.Of<T>(Centre(degree));
            bool inRange = width.AllBetween(Lanes.Of<T>(1 / MaxMagnitude), limit);

            // Measured from the left knot, the middle of a span is exact however far the span is from zero.
            SpanWindow.Knots(knots, degree, spans, consecutive, window);
            for (int i = 0; i < 2 * degree; i++)
            {
                window[i] -= left;
            }

            for (int channel = 0; channel < channels; channel++)
            {
                SpanWindow.Coefficients(rows + channel, channels, degree, spans, consecutive, coefficients);
                DeBoor.Expand(window, coefficients, degree, origin, Centre(degree) == 0, width, powers);
                for (int k = 0; k <= degree; k++)
                {
                    inRange &= powers[k].AllBetween(default(T) - limit, limit);
                    Lanes.Scatter(powers[k], output++, record);
                }
            }

            return inRange;
        }
    }
}
