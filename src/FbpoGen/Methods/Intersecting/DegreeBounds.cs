using System.Runtime.CompilerServices;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Methods.Intersecting;

/// <summary>
/// Bounds from the rows' degrees. A biclique's rows are among its root's, and its items are among those up to the root. So with m
/// rows, it has no more items than the m-th longest of those rows has up to there.
/// </summary>
internal static class DegreeBounds
{
    /// <summary>The bound of a region that has no biclique of the least sizes. Every gain is above it.</summary>
    public const long None = -1;

    /// <summary>For each root, a bound on the gain of its bicliques.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long[] OfRoots(ItemTable table)
    {
        BipartiteGraph graph = table.Gains;
        ReadOnlySpan<long> gains = graph.Weights.Small;
        (int[] lengths, long[] totals, long[] tops) = (new int[graph.Sizes[1]], new long[graph.Sizes[1]], new long[graph.Sizes[1]]);
        long[] bounds = new long[table.Count];
        for (int root = 0; root < table.Count; root++)
        {
            ReadOnlySpan<int> rows = graph.Neighbours(0, root), edges = graph.Edges(0, root);
            (int[] own, long total, long top) = (new int[rows.Length], 0, 0);
            for (int k = 0; k < rows.Length; k++)
            {
                own[k] = ++lengths[rows[k]];
                total += totals[rows[k]] += gains[edges[k]];
                top = Math.Max(top, tops[rows[k]] = Math.Max(tops[rows[k]], gains[edges[k]]));
            }

            bounds[root] = Math.Min(total, ByRowCount(table, own, top)[^1]);
        }

        return bounds;
    }

    /// <summary>For each number from 0 on, a bound on the gain of a biclique with at most so many of some rows.</summary>
    /// <param name="table">The table.</param>
    /// <param name="lengths">How many items each row has. They are sorted in place.</param>
    /// <param name="top">The largest gain in those rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long[] ByRowCount(ItemTable table, int[] lengths, long top)
    {
        Array.Sort(lengths);
        long[] bounds = new long[lengths.Length + 1];
        bounds[0] = None;
        for (int count = 1; count <= lengths.Length; count++)
        {
            bool isLargeEnough = count >= table.LeastRows && lengths[^count] >= table.LeastItems;
            bounds[count] = Math.Max(bounds[count - 1], isLargeEnough ? Times((long)count * lengths[^count], top) : None);
        }

        return bounds;
    }

    /// <summary>The product, or a number above every gain if that is larger.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Times(long count, long gain) => (double)count * gain < 1L << 60 ? count * gain : 1L << 60;
}
