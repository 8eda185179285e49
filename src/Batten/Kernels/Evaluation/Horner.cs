namespace Batten;

/// <summary>A polynomial's coefficients for each lane.</summary>
internal interface ICoefficients<T>
{
    T One(int power);

    void Two(int power, out T lower, out T higher);
}

/// <summary>Horner's rule, which every path through the power table shares so that all give the same bits.</summary>
internal static unsafe class Horner
{
    private const int Stride = PowerTable.MaxDegree + 1;

    private static readonly double[] FallingFactorials = Tabulate();

    /// <summary>A derivative with respect to x, where u grows by <paramref name="scale"/> per unit of x.</summary>
    [MethodImpl(Compilation.Inline)]
    public static T Evaluate<T, TCoefficients>(TCoefficients coefficients, int degree, int derivative, T u, T scale)
        where T : unmanaged, ILanes<T>
        where TCoefficients : struct, ICoefficients<T>
    {
        // Two powers at a time, because two neighbours are gathered for the price of one.
        int power = degree;
        T sum, lower, higher;
        if (((degree - derivative) & 1) == 0)
        {
            sum = Weigh(coefficients.One(power), power, derivative);
        }
        else
        {
            coefficients.Two(--power, out lower, out higher);
            sum = Weigh(higher, power + 1, derivative).MultiplyAdd(u, Weigh(lower, power, derivative));
        }

        for (power -= 2; power >= derivative; power -= 2)
        {
            coefficients.Two(power, out lower, out higher);
            sum = sum.MultiplyAdd(u, Weigh(higher, power + 1, derivative)).MultiplyAdd(u, Weigh(lower, power, derivative));
        }

        for (int i = 0; i < derivative; i++)
        {
            sum *= scale;
        }

        return sum;
    }

    [MethodImpl(Compilation.Inline)]
    private static T Weigh<T>(T coefficient, int power, int derivative)
        where T : unmanaged, ILanes<T> =>
        derivative == 0 ? coefficient : coefficient * Lanes.Of<T>(FallingFactorials[(derivative * Stride) + power]);

    private static double[] Tabulate()
    {
        double[] table = new double[Stride * Stride];
        for (int i = 0; i < table.Length; i++)
        {
            table[i] = i < Stride ? 1 : table[i - Stride] * ((i % Stride) - (i / Stride) + 1);
        }

        return table;
    }

    /// <summary>The same polynomial in every lane.</summary>
    internal readonly struct Shared<T>(double* powers) : ICoefficients<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(Compilation.Inline)]
        public T One(int power) => Lanes.Of<T>(powers[power]);

        [MethodImpl(Compilation.Inline)]
        public void Two(int power, out T lower, out T higher)
        {
            lower = One(power);
            higher = One(power + 1);
        }
    }

    /// <summary>In lane i, the polynomial at table[offsets[i]].</summary>
    internal readonly struct Gathered<T>(double* table, int* offsets) : ICoefficients<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(Compilation.Inline)]
        public T One(int power) => Lanes.Gather<T>(table + power, offsets);

        [MethodImpl(Compilation.Inline)]
        public void Two(int power, out T lower, out T higher) => default(T).GatherPair(table + power, offsets, out lower, out higher);
    }
}
