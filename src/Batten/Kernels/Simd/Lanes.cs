namespace Batten;

/// <summary>Operators and factories for any <see cref="ILanes{T}"/>, so that kernels read as formulas.</summary>
internal static unsafe class Lanes
{
    extension<T>(T)
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(Compilation.Inline)]
        public static T operator +(T left, T right) => left.Add(right);

        [MethodImpl(Compilation.Inline)]
        public static T operator -(T left, T right) => left.Subtract(right);

        [MethodImpl(Compilation.Inline)]
        public static T operator *(T left, T right) => left.Multiply(right);

        [MethodImpl(Compilation.Inline)]
        public static T operator /(T left, T right) => left.Divide(right);
    }

    [MethodImpl(Compilation.Inline)]
    public static int Count<T>()
        where T : unmanaged, ILanes<T> => sizeof(T) / sizeof(double);

    [MethodImpl(Compilation.Inline)]
    public static T Of<T>(double value)
        where T : unmanaged, ILanes<T> => default(T).Broadcast(value);

    [MethodImpl(Compilation.Inline)]
    public static T Load<T>(double* source)
        where T : unmanaged, ILanes<T> => default(T).Load(source);

    [MethodImpl(Compilation.Inline)]
    public static T Gather<T>(double* table, int* rows, int stride = 1)
        where T : unmanaged, ILanes<T> => default(T).Gather(table, rows, stride);

    /// <summary>Where a lane's row starts.</summary>
    [MethodImpl(Compilation.Inline)]
    public static double* Row(double* table, int* rows, int lane, int stride) => table + (uint)(rows[lane] * stride);

    /// <summary>
    /// The first address in stack space, taken with one vector to spare, where no vector straddles two cache lines.
    /// A store that does is slow to read back.
    /// </summary>
    [MethodImpl(Compilation.Inline)]
    public static T* Align<T>(T* space)
        where T : unmanaged, ILanes<T> => (T*)(((nint)space + sizeof(T) - 1) & -(nint)sizeof(T));

    /// <summary>Writes lane i to destination[i · stride].</summary>
    [MethodImpl(Compilation.Inline)]
    public static void Scatter<T>(T value, double* destination, int stride)
        where T : unmanaged, ILanes<T>
    {
        if (stride == 1)
        {
            value.Store(destination);
            return;
        }

        T spilled = value;
        Scatter(&spilled, destination, stride);
    }

    /// <summary>The same for a vector that is in memory already.</summary>
    [MethodImpl(Compilation.Inline)]
    public static void Scatter<T>(T* value, double* destination, nint stride)
        where T : unmanaged, ILanes<T>
    {
        // As integers, which have more store ports; written out, as the JIT compiler does not unroll eight rounds.
        long* from = (long*)value,
            to = (long*)destination;
        to[0] = from[0];
        if (Count<T>() > 1)
        {
            to[stride] = from[1];
        }

        if (Count<T>() > 2)
        {
            to[2 * stride] = from[2];
            to[3 * stride] = from[3];
        }

        if (Count<T>() > 4)
        {
            to[4 * stride] = from[4];
            to[5 * stride] = from[5];
            to[6 * stride] = from[6];
            to[7 * stride] = from[7];
        }
    }
}
