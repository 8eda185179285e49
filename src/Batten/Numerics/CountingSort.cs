namespace Batten;

internal static class CountingSort
{
    /// <summary>Where each item goes in a stable sort by keys from 0 to <paramref name="keyCount"/> − 1, in linear time.</summary>
    [MethodImpl(Compilation.Hot)]
    public static int[] Ranks(ReadOnlySpan<int> keys, int keyCount)
    {
        int[] next = new int[keyCount + 1],
            ranks = Arrays.Uninitialized<int>(keys.Length);
        foreach (int key in keys)
        {
            next[key + 1]++;
        }

        for (int key = 1; key < keyCount; key++)
        {
            next[key] += next[key - 1];
        }

        for (int i = 0; i < keys.Length; i++)
        {
            ranks[i] = next[keys[i]]++;
        }

        return ranks;
    }
}
