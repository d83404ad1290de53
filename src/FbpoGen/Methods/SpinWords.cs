using System.Runtime.CompilerServices;

namespace FbpoGen.Methods;

/// <summary>A node's spins in a task's path. Each is two bits, in two's complement, and each block starts a word.</summary>
internal static class SpinWords
{
    private const int PerWord = 32;

    public static int Count(IEnumerable<int> sizes) => sizes.Sum(WordsFor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(List<long> path, sbyte[][] spins)
    {
        foreach (sbyte[] block in spins)
        {
            long[] words = new long[WordsFor(block.Length)];
            for (int item = 0; item < block.Length; item++)
                words[item / PerWord] |= (block[item] & 3L) << (2 * (item % PerWord));
            path.AddRange(words);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static sbyte[][] Read(ReadOnlySpan<long> words, int[] sizes)
    {
        sbyte[][] spins = Array.ConvertAll(sizes, size => new sbyte[size]);
        foreach (sbyte[] block in spins)
        {
            for (int item = 0; item < block.Length; item++)
                block[item] = (sbyte)Math.Sign(words[item / PerWord] << (62 - 2 * (item % PerWord)) >> 62);
            words = words[WordsFor(block.Length)..];
        }

        return spins;
    }

    private static int WordsFor(int size) => (size + PerWord - 1) / PerWord;
}
