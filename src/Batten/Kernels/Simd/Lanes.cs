namespace Batten;

/// <summary>Operators and factories for any <see cref="ILanes{T}"/>, so that kernels read as formulas.</summary>
internal static unsafe class Lanes
{
    public const int MaxCount = 8;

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
    public static T Gather<T>(double* table, int* offsets)
        where T : unmanaged, ILanes<T> => default(T).Gather(table, offsets);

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
        for (int lane = 0; lane < Count<T>(); lane++, destination += stride)
        {
            *destination = ((double*)&spilled)[lane];
        }
    }
}
