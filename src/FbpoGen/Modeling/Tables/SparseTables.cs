using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Tables;

/// <summary>
/// A sparse table is held as the dense table of its slices that have an entry, so its stated shape costs nothing.
/// </summary>
internal static class SparseTables
{
    private const int OrdinaryBytes = 32;
    private const long MostLongNumberBytes = 256 << 20;

    /// <param name="shape">The table's shape.</param>
    /// <param name="indices">For each entry in turn, its index in each mode.</param>
    /// <param name="values">The entries' values.</param>
    /// <param name="missing">Which of the entries are missing.</param>
    public static Table Build(int[] shape, List<int> indices, Weights values, IEnumerable<int> missing)
    {
        int order = shape.Length;
        int[][] kept = [.. shape.Select((_, mode) =>
            Enumerable.Range(0, values.Count).Select(e => indices[e * order + mode]).Append(0).Distinct().Order().ToArray())];
        int[] coreShape = Array.ConvertAll(kept, mode => mode.Length);
        int count = TableData.CheckedCount(coreShape, "Without its empty slices, the sparse table is still");

        long bytes = Math.Max(values.Numerators.BitLength, values.Denominator.GetBitLength()) / 8;
        if ((bytes - OrdinaryBytes) * count > MostLongNumberBytes)
        {
            throw new UnsuitableInputException(
                "Over a common denominator, the table's numbers would pass the limit of 256 MB. Round the longest ones.");
        }

        int[] positions = new int[values.Count];
        for (int e = 0; e < positions.Length; e++)
        {
            for (int mode = 0; mode < order; mode++)
                positions[e] = positions[e] * coreShape[mode] + Array.BinarySearch(kept[mode], indices[e * order + mode]);
        }

        var entries = new Weights(Scatter(values.Numerators, positions, count), values.Denominator);
        DenseTable core = DenseTable.WithMissing(coreShape, entries, missing.Select(e => positions[e]));
        return new Table(core, shape, [.. kept.Select((mode, j) => mode.Length == shape[j] ? null : mode)], approximateRank: null);
    }

    public static DenseTable Expand(DenseTable core, int[] shape, int[]?[] kept)
    {
        if (kept.All(mode => mode is null))
            return core;
        int count = TableData.CheckedCount(shape, "This needs the sparse table in full, as");
        int[] positions = [0];
        for (int mode = 0; mode < shape.Length; mode++)
            positions =
                [.. positions.SelectMany(p => (kept[mode] ?? Enumerable.Range(0, shape[mode])).Select(k => p * shape[mode] + k))];
        return new DenseTable(
            shape,
            new Weights(Scatter(core.Numerators, positions, count), core.Entries.Denominator),
            core.Missing is { } missing ? Scatter(missing, positions, count) : null);
    }

    /// <summary>A vector of the given length, with each value added at its position.</summary>
    public static IntegerVector Scatter(IntegerVector values, int[] positions, int length)
    {
        if (values.BitLength + IntegerVector.BitLengthOf(positions.Length) <= IntegerVector.SmallBits)
        {
            long[] small = new long[length];
            for (int e = 0; e < positions.Length; e++)
                small[positions[e]] += values.Small[e];
            return IntegerVector.Own(small);
        }

        var large = new BigInteger[length];
        for (int e = 0; e < positions.Length; e++)
            large[positions[e]] += values[e];
        return IntegerVector.Own(large);
    }
}
