using System.Numerics;
using System.Runtime.CompilerServices;

namespace FbpoGen.Numerics;

/// <summary>Finds the largest few of some keys in linear expected time. Each key carries an item, which moves with it.</summary>
internal static class Largest
{
    /// <summary>Reorders so that no key after the first <paramref name="count"/> is above any of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MoveToFront<T>(Span<T> keys, Span<int> items, int count)
        where T : IComparisonOperators<T, T, bool>
    {
        uint random = 1;
        while (count > 0 && count < keys.Length)
        {
            random = random * 1664525 + 1013904223;
            T pivot = keys[(int)((ulong)random * (uint)keys.Length >> 32)];
            int split = Partition(keys, items, pivot, orEqual: false);
            if (count <= split)
            {
                keys = keys[..split];
                continue;
            }

            // Keys equal to the pivot get a pass of their own only when they would stall the loop.
            if (split == 0)
                split = Partition(keys, items, pivot, orEqual: true);
            keys = keys[split..];
            items = items[split..];
            count -= split;
        }
    }

    /// <summary>The key of the given rank, the largest being 1. Rank 0 is +∞, and ranks past the end are −∞.</summary>
    public static double At(Span<double> keys, Span<int> items, int rank)
    {
        if (rank > keys.Length)
            return double.NegativeInfinity;
        MoveToFront(keys, items, rank);
        double least = double.PositiveInfinity;
        foreach (double key in keys[..rank])
            least = Math.Min(least, key);
        return least;
    }

    /// <summary>
    /// Copies out the values above a cut that a sample suggests, with their indices. Returns how many, or 0 when that
    /// would save little or they are fewer than <paramref name="needed"/>. The buffers have one spare place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Shortlist(ReadOnlySpan<double> values, int needed, Span<double> keys, Span<int> items)
    {
        if (values.Length < 256 || needed > values.Length / 3)
            return 0;
        int samples = Math.Clamp(values.Length / 16, 32, 1024), stride = values.Length / samples;
        for (int k = 0; k < samples; k++)
            keys[k] = values[k * stride];
        double expected = (double)needed / stride;
        double cut = At(keys[..samples], items, (int)(expected + 2 * Math.Sqrt(expected)) + 2);

        int count = 0, width = Vector<double>.Count;
        for (int start = 0; start < values.Length; start += width)
        {
            if (start + width <= values.Length
                && !Vector.GreaterThanAny(new Vector<double>(values[start..]), new Vector<double>(cut)))
                continue;
            for (int k = start; k < Math.Min(start + width, values.Length); k++)
            {
                (keys[count], items[count]) = (values[k], k);
                count += values[k] > cut ? 1 : 0;
            }
        }

        return count >= needed ? count : 0;
    }

    /// <summary>Moves the keys that are above a pivot to the front, and returns their number.</summary>
    /// <remarks>Swapping every time keeps the loop free of unpredictable branches.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Partition<T>(Span<T> keys, Span<int> items, T pivot, bool orEqual)
        where T : IComparisonOperators<T, T, bool>
    {
        int split = 0;
        for (int k = 0; k < keys.Length; k++)
        {
            (T key, int item) = (keys[k], items[k]);
            (keys[k], items[k]) = (keys[split], items[split]);
            (keys[split], items[split]) = (key, item);
            split += (orEqual ? !(key < pivot) : key > pivot) ? 1 : 0;
        }

        return split;
    }
}
