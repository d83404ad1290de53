using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Tables;

/// <summary>Spreads entries over a larger table.</summary>
internal static class Scattering
{
    /// <summary>Puts back the empty slices that a table's core leaves out.</summary>
    public static DenseTable Expand(DenseTable core, int[] shape, int[]?[] kept)
    {
        if (kept.All(mode => mode is null))
            return core;
        int count = TableData.CheckedCount(shape, SparseTable.NeededInFull);
        int[] positions = [0];
        for (int mode = 0; mode < shape.Length; mode++)
            positions =
                [.. positions.SelectMany(p => (kept[mode] ?? Enumerable.Range(0, shape[mode])).Select(k => p * shape[mode] + k))];
        return Scatter(core, shape, positions, count);
    }

    public static DenseTable Scatter(ListedTable table, int[] shape, int[] positions, int count) => new(
        shape,
        new Weights(Scatter(table.Numerators, positions, count), table.Entries.Denominator),
        table.Missing is { } missing ? Scatter(missing, positions, count) : null);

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
