using FbpoGen.Applications;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Formats.Tables;

/// <summary>A table with the user's names for its indices.</summary>
/// <param name="Table">The table.</param>
/// <param name="Labels">For each mode, the names, if there are any.</param>
/// <param name="FirstNumber">The number of the first index of a mode without labels.</param>
/// <param name="Readings">How each of its files was read.</param>
internal sealed record LabeledTable(Table Table, IReadOnlyList<string>?[] Labels, int FirstNumber, IReadOnlyList<Reading> Readings)
{
    /// <summary>The table that some matrices are the factors of, one per mode.</summary>
    public static LabeledTable OfFactors(LabeledTable[] factors) => new(
        Table.FromFactors([.. factors.Select(factor => factor.Table)]),
        [.. factors.Select(factor => factor.Labels[0])],
        factors[0].FirstNumber,
        [.. factors.SelectMany(factor => factor.Readings)]);

    public string LabelOf(int mode, int index) => Labels[mode]?[index] ?? $"{index + FirstNumber}";

    public Block BlockOf(int mode, string name, Domain domain = Domain.Binary) =>
        new(name, Table.Shape[mode], domain) { Labels = Labels[mode] };

    /// <summary>Each column's z-scores. They are irrational, so they are rounded, to nine decimals.</summary>
    public LabeledTable Standardized()
    {
        const long Scale = 1_000_000_000;
        Weights[] columns = Array.ConvertAll(Table.ToDense().Complete().Columns(), L1Pca.Centered);
        long[] scores = new long[columns.Length * Table.Shape[0]];
        for (int j = 0; j < columns.Length; j++)
        {
            double[] values = FloatTable.Of(new DenseTable([columns[j].Count], columns[j])).Entries;
            double deviation = Math.Sqrt(Doubles.Dot(values, values) / values.Length);
            for (int i = 0; i < values.Length && deviation > 0; i++)
                scores[i * columns.Length + j] = (long)Math.Round(values[i] / deviation * Scale);
        }

        return this with { Table = Table.FromDense(Table.Shape, new Weights(IntegerVector.Own(scores), Scale)) };
    }
}
