using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Intersecting;

/// <summary>
/// Some chosen columns of a root's table, the rows that they share, and the columns that may still join. Those are the candidates, in
/// falling order of their shared rows. Child p adds candidate p, and keeps only the candidates before it. One instance serves every
/// node at one depth of one thread.
/// </summary>
internal sealed class IntersectNode(ItemTable table, RootTable root)
{
    // The rows' lengths are worth counting where there are this many candidates for each.
    private const int Wide = 2;

    private ulong[] _rows = [];

    // A candidate is its column in the low half, and the rows that it lacks in the high half. So they sort as numbers.
    private long[] _candidates = [], _bounds = [];
    private int _rowCount;

    public List<int> Chosen { get; } = [];

    /// <summary>The number of children.</summary>
    public int Count { get; private set; }

    /// <summary>At least the weight of the chosen columns with any of the rows.</summary>
    public long Gain { get; private set; }

    public long Work { get; private set; }

    /// <summary>No biclique under a child has a higher gain.</summary>
    public long BoundOf(int child) => _bounds[child];

    /// <summary>Becomes the top of the tree, where the root's own column is chosen.</summary>
    public void BeTop(int item, long need)
    {
        Reserve(root.Columns);
        Chosen.Clear();
        Count = 0;
        for (int column = 0; column < root.Columns; column++)
        {
            if (root.ItemOf(column) == item)
                Chosen.Add(column);
            else
                _candidates[Count++] = column;
        }

        root.SetOf(Chosen[0]).CopyTo(_rows);
        _rowCount = root.Rows;
        Expand(_candidates.AsSpan(0, Count), need);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeChild(IntersectNode parent, int child, long need)
    {
        int column = (int)parent._candidates[child];
        Reserve(child);
        Chosen.Clear();
        Chosen.AddRange(CollectionsMarshal.AsSpan(parent.Chosen));
        Chosen.Add(column);
        ReadOnlySpan<ulong> set = root.SetOf(column);
        for (int word = 0; word < set.Length; word++)
            _rows[word] = parent._rows[word] & set[word];
        _rowCount = parent.SharedBy(child);
        Expand(parent._candidates.AsSpan(0, child), need);
    }

    private int SharedBy(int child) => _rowCount - (int)(_candidates[child] >> 32);

    private void Reserve(int candidates)
    {
        if (_rows.Length < root.Words)
            _rows = new ulong[root.Words];
        if (_candidates.Length < candidates)
            (_candidates, _bounds) = (new long[candidates + candidates / 2], new long[candidates + candidates / 2]);
    }

    // The need only cuts off the end of the list, so a child's number means the same whatever the incumbent.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(ReadOnlySpan<long> offered, long need)
    {
        ReadOnlySpan<ulong> rows = _rows.AsSpan(0, root.Words);
        long fewest = Math.Max(table.LeastRows, FewestRows(Chosen.Count + offered.Length, need));
        int count = 0;
        foreach (long candidate in offered)
        {
            int column = (int)candidate, shared = 0;
            ReadOnlySpan<ulong> set = root.SetOf(column);
            for (int word = 0; word < rows.Length; word++)
                shared += BitOperations.PopCount(rows[word] & set[word]);
            if (shared == _rowCount && table.IsHarmless(root.ItemOf(column)))
                Chosen.Add(column);
            else if (shared >= fewest)
                _candidates[count++] = (long)(_rowCount - shared) << 32 | (uint)column;
        }

        (Count, Work) = (count, 40 + offered.Length * (2L + rows.Length));
        while (Count > Wide * _rowCount && DropThinCandidates(rows, need))
            Work += 4L * count;
        _candidates.AsSpan(0, Count).Sort();
        BoundChildren(rows);
        long perColumn = table.CommonGain is null ? 10 + 2 * _rowCount : 2;
        Work += 20L * Count + perColumn * (Count + Chosen.Count);
    }

    // The fewest rows with which so many columns can reach the need.
    private long FewestRows(int columns, long need) =>
        need > 0 ? (need - 1) / Math.Max(1, DegreeBounds.Times(columns, root.Top)) + 1 : 0;

    // With m rows there are no more columns than the m-th longest row has. So a candidate is of no use if it has fewer rows than the
    // least m at which that is enough. Dropping those shortens the rows. Returns whether any was dropped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool DropThinCandidates(ReadOnlySpan<ulong> rows, long need)
    {
        Span<int> lengths = SortedLengths(rows);
        int fewest = table.LeastRows;
        while (fewest <= _rowCount && (lengths[^fewest] < table.LeastItems || FewestRows(lengths[^fewest], need) > fewest))
            fewest++;
        int count = Count;
        Count = 0;
        for (int child = 0; child < count; child++)
        {
            if (SharedBy(child) >= fewest)
                _candidates[Count++] = _candidates[child];
        }

        return Count < count;
    }

    // For each row, how many chosen columns and candidates have it, in rising order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> SortedLengths(ReadOnlySpan<ulong> rows)
    {
        int[] lengths = root.Tallies;
        foreach (long candidate in _candidates.AsSpan(0, Count))
        {
            ReadOnlySpan<ulong> set = root.SetOf((int)candidate);
            for (int word = 0; word < rows.Length; word++)
            {
                for (ulong shared = rows[word] & set[word]; shared != 0; shared &= shared - 1)
                    lengths[(word << 6) + BitOperations.TrailingZeroCount(shared)]++;
            }
        }

        int next = 0;
        foreach (int row in Bits.Members(rows))
            (root.Lengths[next++], lengths[row]) = (Chosen.Count + lengths[row], 0);
        Span<int> sorted = root.Lengths.AsSpan(0, next);
        sorted.Sort();
        return sorted;
    }

    // Under child p there are at most its own shared rows, and at most the chosen columns and the candidates up to p.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BoundChildren(ReadOnlySpan<ulong> rows)
    {
        (long total, long tops) = (0, 0);
        foreach (int column in CollectionsMarshal.AsSpan(Chosen))
        {
            (long sum, long top) = root.GainsIn(column, rows, _rowCount);
            (total, tops) = (total + sum, tops + top);
        }

        Gain = Chosen.Count < table.LeastItems ? DegreeBounds.None : total;
        Span<ulong> unmatched = root.SpareRows;
        rows.CopyTo(unmatched);
        for (int child = 0, sizes = _rowCount + Chosen.Count; child < Count; child++)
        {
            (int column, int shared, int columns) = ((int)_candidates[child], SharedBy(child), Chosen.Count + child + 1);
            (long sum, long top) = root.GainsIn(column, rows, shared);
            (total, tops) = (total + sum, tops + top);
            sizes += TryMatch(root.SetOf(column), unmatched) ? 0 : 1;
            long byDegrees = Math.Min(DegreeBounds.Times(shared, tops), root.BoundFor(shared));
            long byZeros = DegreeBounds.Times(MatchingBounds.MostEntries(shared, columns, sizes), root.Top);
            _bounds[child] = columns < table.LeastItems ? DegreeBounds.None : Math.Min(total, Math.Min(byDegrees, byZeros));
        }
    }

    // Takes out one of the rows that a column lacks, if there is any.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryMatch(ReadOnlySpan<ulong> set, Span<ulong> unmatched)
    {
        for (int word = 0; word < set.Length; word++)
        {
            if ((unmatched[word] & ~set[word]) is not 0 and ulong lacking)
            {
                unmatched[word] ^= lacking & (0 - lacking);
                return true;
            }
        }

        return false;
    }
}
