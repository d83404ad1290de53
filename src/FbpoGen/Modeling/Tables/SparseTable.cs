using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>A table that is zero but for its listed entries. They are in row-major order, and no two have the same index.</summary>
internal sealed class SparseTable : ListedTable
{
    public const string NeededInFull = "This needs the sparse table in full, as";

    private const int OrdinaryBytes = 32;
    private const long MostLongNumberBytes = 256 << 20;

    // For each mode, each entry's index in it.
    private readonly int[][] _indices;

    private SparseTable(int[] shape, int[][] indices, Weights entries, IntegerVector? missing)
        : base(shape, entries, missing) => _indices = indices;

    /// <summary>Entries with the same index add up, and are missing if any of them is.</summary>
    /// <param name="shape">The table's shape.</param>
    /// <param name="indices">For each mode, each entry's index in it.</param>
    /// <param name="values">The entries' values.</param>
    /// <param name="missing">Which of the entries are missing.</param>
    public static SparseTable Of(int[] shape, int[][] indices, Weights values, IEnumerable<int> missing)
    {
        int[] placeOf = new int[values.Count];
        List<int> distinct = [];
        foreach (int entry in InRowMajorOrder(indices))
        {
            if (distinct.Count == 0 || Compare(indices, distinct[^1], entry) != 0)
                distinct.Add(entry);
            placeOf[entry] = distinct.Count - 1;
        }

        var sums = new Weights(Scattering.Scatter(values.Numerators, placeOf, distinct.Count), values.Denominator);
        var list = DenseTable.WithMissing([distinct.Count], sums, missing.Select(entry => placeOf[entry]));
        return new SparseTable(shape, Gather(indices, [.. distinct]), list.Entries, list.Missing);
    }

    /// <summary>
    /// Leaves out the empty slices, so that the stated shape costs nothing. What is left is made dense if it can be.
    /// </summary>
    public Table Compact()
    {
        int[][] kept = Array.ConvertAll(_indices, mode => mode.Append(0).Distinct().Order().ToArray());
        int[][] renumbered = [.. _indices.Zip(kept, (mode, used) => Array.ConvertAll(mode, k => Array.BinarySearch(used, k)))];
        var core = new SparseTable(Array.ConvertAll(kept, used => used.Length), renumbered, Entries, Missing);
        int[]?[] keptUnlessAll = [.. kept.Zip(Shape, (used, size) => used.Length == size ? null : used)];
        return new Table(core.CanBeDense ? core.ToDense() : core, Shape, keptUnlessAll, approximateRank: null);
    }

    public override Func<int, int> IndicesIn(int mode) => place => _indices[mode][place];

    public override Rational? EntryAt(int[] index)
    {
        // The entries that agree with the index in the first few modes are adjacent, and rise in the next.
        (int start, int end) = (0, Entries.Count);
        for (int mode = 0; mode < index.Length; mode++)
        {
            start = FirstFrom(_indices[mode], start, end, index[mode]);
            end = FirstFrom(_indices[mode], start, end, index[mode] + 1);
        }

        return start < end ? EntryAt(start) : Rational.Zero;
    }

    public override DenseTable ToDense()
    {
        int count = CheckedCount(Shape, NeededInFull);
        long bytes = Math.Max(Numerators.BitLength, Entries.Denominator.GetBitLength()) / 8;
        if ((bytes - OrdinaryBytes) * count > MostLongNumberBytes)
        {
            throw new UnsuitableInputException(
                "Over a common denominator, the table's numbers would pass the limit of 256 MB. Round the longest ones.");
        }

        int[] positions = new int[Entries.Count];
        for (int mode = 0; mode < Shape.Length; mode++)
        {
            for (int place = 0; place < positions.Length; place++)
                positions[place] = positions[place] * Shape[mode] + _indices[mode][place];
        }

        return Scattering.Scatter(this, Shape, positions, count);
    }

    /// <summary>The indices must all differ.</summary>
    public override SparseTable Pick(int mode, int[] indices)
    {
        Dictionary<int, int> renumbered = Indices.Below(indices.Length).ToDictionary(k => indices[k]);
        int[] places = Array.FindAll(Indices.Below(Entries.Count), place => renumbered.ContainsKey(_indices[mode][place]));
        int[][] picked = Gather(_indices, places);
        picked[mode] = Array.ConvertAll(picked[mode], k => renumbered[k]);
        int[] shape = [.. Shape];
        shape[mode] = indices.Length;
        var values = new Weights(Numerators.Pick(places), Entries.Denominator);
        return Of(shape, picked, values, Indices.Below(places.Length).Where(k => Missing?.SignAt(places[k]) > 0));
    }

    public override SparseTable Transposed() => Of([Shape[1], Shape[0]], [_indices[1], _indices[0]], Entries, MissingPlaces);

    public override SparseTable WithZeroForMissing() => new(Shape, _indices, Entries, missing: null);

    public override IReadOnlyList<Term> ToTerms(IReadOnlyList<Block> blocks) => ToDense().ToTerms(blocks);

    public override TableData Affine(int shift, int scale) => ToDense().Affine(shift, scale);

    public override IntegerVector[] SliceKeys(int mode) => ToDense().SliceKeys(mode);

    private static int[][] Gather(int[][] indices, int[] places) =>
        Array.ConvertAll(indices, mode => Array.ConvertAll(places, place => mode[place]));

    // A stable sort by each mode, from the last to the first. A key is an index, and then a place in the order so far.
    private static int[] InRowMajorOrder(int[][] indices)
    {
        int[] order = Indices.Below(indices[0].Length);
        if (Array.TrueForAll(order, entry => entry == 0 || Compare(indices, entry - 1, entry) <= 0))
            return order;
        long[] keys = new long[order.Length];
        foreach (int[] mode in Enumerable.Reverse(indices))
        {
            for (int place = 0; place < keys.Length; place++)
                keys[place] = ((long)mode[order[place]] << 32) + place;
            Array.Sort(keys, order);
        }

        return order;
    }

    private static int Compare(int[][] indices, int first, int second)
    {
        foreach (int[] mode in indices)
        {
            if (mode[first] != mode[second])
                return mode[first] - mode[second];
        }

        return 0;
    }

    // The first place in a rising stretch whose index is at least the given one.
    private static int FirstFrom(int[] indices, int start, int end, int index)
    {
        while (start < end)
        {
            int middle = start + (end - start) / 2;
            (start, end) = indices[middle] < index ? (middle + 1, end) : (start, middle);
        }

        return start;
    }
}
