using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Intersecting;

/// <summary>
/// The rows of one root, and a bit set of them for each item up to the root that shares enough. Those items are its columns. None has
/// a lower degree than the root, so the sets never take more bits than the graph has edges. One instance serves one thread.
/// </summary>
internal sealed class RootTable(ItemTable table)
{
    private readonly int[] _counts = new int[table.Count], _columnOf = new int[table.Count];
    private readonly List<int> _met = [], _items = [], _firstGains = [];
    private ulong[] _sets = [];

    // Each column's gains, in the order of its rows. There are none where all edges have the same.
    private long[] _gains = [];
    private long[] _byRowCount = [];

    public int Rows { get; private set; }

    public int Words { get; private set; }

    public int Columns => _items.Count;

    /// <summary>The largest gain.</summary>
    public long Top { get; private set; }

    /// <summary>Scratch space with a number for each row. Its users leave the tallies at zero.</summary>
    public int[] Tallies { get; private set; } = [];

    /// <inheritdoc cref="Tallies"/>
    public int[] Lengths { get; private set; } = [];

    /// <summary>Scratch space for a set of rows.</summary>
    public ulong[] SpareRows { get; private set; } = [];

    public int ItemOf(int column) => _items[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> SetOf(int column) => _sets.AsSpan(column * Words, Words);

    /// <summary>A bound on the gain of the root's bicliques with at most so many rows.</summary>
    public long BoundFor(int rows) => _byRowCount[rows];

    /// <summary>Returns the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Load(int root)
    {
        BipartiteGraph graph = table.Gains;
        ReadOnlySpan<int> rows = graph.Neighbours(0, root);
        (Rows, Words) = (rows.Length, Bits.WordsFor(rows.Length));
        long entries = CountShared(root);
        int[] nextGains = ChooseColumns();

        (int[] lengths, long top) = (new int[Rows], table.CommonGain ?? 0);
        for (int row = 0; row < Rows; row++)
        {
            ReadOnlySpan<int> items = graph.Neighbours(1, rows[row]), edges = graph.Edges(1, rows[row]);
            for (int k = 0; k < items.Length && items[k] <= root; k++)
            {
                if (_columnOf[items[k]] is not (>= 0 and int column))
                    continue;
                lengths[row]++;
                Bits.Set(_sets.AsSpan(column * Words), row);
                if (table.CommonGain is null)
                    top = Math.Max(top, _gains[nextGains[column]++] = graph.Weights.Small[edges[k]]);
            }
        }

        _byRowCount = DegreeBounds.ByRowCount(table, lengths, top);
        (Top, Tallies, Lengths, SpareRows) = (top, new int[Rows], lengths, new ulong[Words]);
        return 300 + 30L * Rows + 8 * entries;
    }

    /// <summary>The sum of a column's gains in some rows, and the largest.</summary>
    /// <param name="column">The column.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="shared">How many of them the column has.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Total, long Top) GainsIn(int column, ReadOnlySpan<ulong> rows, int shared) =>
        table.CommonGain is { } common ? (common * shared, common) : AddUp(column, rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long Total, long Top) AddUp(int column, ReadOnlySpan<ulong> rows)
    {
        ReadOnlySpan<ulong> set = SetOf(column);
        (long total, long top, int first) = (0, 0, _firstGains[column]);
        for (int word = 0; word < set.Length; first += BitOperations.PopCount(set[word++]))
        {
            for (ulong shared = set[word] & rows[word]; shared != 0; shared &= shared - 1)
            {
                ulong earlier = set[word] & (shared - 1) & ~shared;
                long gain = _gains[first + BitOperations.PopCount(earlier)];
                (total, top) = (total + gain, Math.Max(top, gain));
            }
        }

        return (total, top);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long CountShared(int root)
    {
        long entries = 0;
        _met.Clear();
        foreach (int row in table.Gains.Neighbours(0, root))
        {
            foreach (int item in table.Gains.Neighbours(1, row))
            {
                if (item > root)
                    break;
                entries++;
                if (_counts[item]++ == 0)
                    _met.Add(item);
            }
        }

        return entries;
    }

    // Returns where each column's gains start.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChooseColumns()
    {
        int gains = 0;
        _items.Clear();
        _firstGains.Clear();
        foreach (int item in CollectionsMarshal.AsSpan(_met))
        {
            (int shared, _counts[item]) = (_counts[item], 0);
            _columnOf[item] = shared < table.LeastRows ? -1 : _items.Count;
            if (shared < table.LeastRows)
                continue;
            _items.Add(item);
            _firstGains.Add(gains);
            gains += table.CommonGain is null ? shared : 0;
        }

        _gains = _gains.Length < gains ? new long[2 * gains] : _gains;
        _sets = _sets.Length < Columns * Words ? new ulong[2 * Columns * Words] : _sets;
        Array.Clear(_sets, 0, Columns * Words);
        return [.. _firstGains];
    }
}
