namespace Batten;

internal static class Arrays
{
    public const int MaxLength = 0x7FFFFFC7;

    /// <summary>An array that the caller fills completely, so that the runtime need not clear it.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged =>
#if NET
        GC.AllocateUninitializedArray<T>(length);
#else
        new T[length];
#endif
}
