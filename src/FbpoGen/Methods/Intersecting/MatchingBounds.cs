using System.Runtime.CompilerServices;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Intersecting;

/// <summary>
/// Bounds for dense tables, where degrees say little. Of some zeros that share no row and no item, each costs a biclique its row or
/// its item. So they limit the sum of its two sizes.
/// </summary>
internal static class MatchingBounds
{
    /// <summary>A bound on the gain of every biclique, from a greedy choice of such zeros.</summary>
    public static long OfWhole(ItemTable table)
    {
        BipartiteGraph graph = table.Gains;
        List<int> unmatched = [.. Indices.Below(graph.Sizes[1])];
        for (int item = 0; item < table.Count; item++)
        {
            int place = unmatched.FindLastIndex(row => graph.Neighbours(0, item).BinarySearch(row) < 0);
            if (place >= 0)
                unmatched.RemoveAt(place);
        }

        long top = 0;
        foreach (long gain in graph.Weights.Small)
            top = Math.Max(top, gain);
        return DegreeBounds.Times(MostEntries(graph.Sizes[1], table.Count, (long)table.Count + unmatched.Count), top);
    }

    /// <summary>The most entries in at most so many rows and items, whose numbers add up to at most a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MostEntries(long rows, long items, long sum)
    {
        long shorter = Math.Min(Math.Min(rows, items), sum / 2);
        return shorter * Math.Min(Math.Max(rows, items), sum - shorter);
    }
}
