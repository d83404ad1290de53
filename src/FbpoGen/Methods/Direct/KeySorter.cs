using System.Numerics;
using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// Sorts distinct keys that are spread about evenly, with far fewer mispredicted branches than a comparison sort has. It must be held
/// in a mutable field.
/// </summary>
internal struct KeySorter
{
    // Up to so many keys are each compared with all the others, and a bucket with more is sorted by itself.
    private const int Few = 32;

    private Scratch _sorted, _ends, _padded;

    /// <summary>The keys in rising order, valid until the next call. None may be negative, or have more than so many bits.</summary>
    public ReadOnlySpan<long> Sort(ReadOnlySpan<long> keys, int bits)
    {
        Span<long> sorted = _sorted.Take<long>(keys.Length);
        if (keys.Length <= Few)
        {
            PlaceByRank(keys, sorted);
        }
        else
        {
            Distribute(keys, bits, sorted);
            Insert(sorted);
        }

        return sorted;
    }

    private static void Insert(Span<long> keys)
    {
        for (int next = 1; next < keys.Length; next++)
        {
            long key = keys[next];
            int place = next;
            for (; place > 0 && keys[place - 1] > key; place--)
                keys[place] = keys[place - 1];
            keys[place] = key;
        }
    }

    private void PlaceByRank(ReadOnlySpan<long> keys, Span<long> sorted)
    {
        Span<Vector<long>> registers = _padded.Take<Vector<long>>((keys.Length + Vector<long>.Count - 1) / Vector<long>.Count);
        if (registers.IsEmpty)
            return;
        registers[^1] = new Vector<long>(long.MaxValue);
        keys.CopyTo(MemoryMarshal.Cast<Vector<long>, long>(registers));
        foreach (long key in keys)
        {
            // A comparison that holds gives −1.
            (var own, var rank) = (new Vector<long>(key), Vector<long>.Zero);
            foreach (Vector<long> others in registers)
                rank -= Vector.LessThan(others, own);
            sorted[(int)Vector.Sum(rank)] = key;
        }
    }

    // Deals the keys into buckets of equal width, and sorts the crowded ones. Each key is then near its place.
    private void Distribute(ReadOnlySpan<long> keys, int bits, Span<long> sorted)
    {
        int bucketBits = BitOperations.Log2((uint)(3 * keys.Length)), shift = bits - bucketBits;
        Span<int> ends = _ends.Take<int>(1 << bucketBits);
        ends.Clear();
        foreach (long key in keys)
            ends[(int)(key >> shift)]++;

        int start = 0, sizes = 0;
        foreach (ref int end in ends)
            (end, start, sizes) = (start, start + end, sizes | end);
        foreach (long key in keys)
            sorted[ends[(int)(key >> shift)]++] = key;
        if (sizes < Few)
            return;

        start = 0;
        foreach (int end in ends)
        {
            if (end - start > Few)
                sorted[start..end].Sort();
            start = end;
        }
    }
}
