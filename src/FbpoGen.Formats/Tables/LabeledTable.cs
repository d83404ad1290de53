using FbpoGen.Applications;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Formats.Tables;

/// <summary>
/// A table with the user's names for its indices. A mode without labels is numbered from <paramref name="FirstNumber"/>.
/// </summary>
internal sealed record LabeledTable(Table Table, IReadOnlyList<string>?[] Labels, int FirstNumber)
{
    public static LabeledTable Numbered(Table table, int firstNumber) =>
        new(table, new IReadOnlyList<string>?[table.Shape.Count], firstNumber);

    public string LabelOf(int mode, int index) => Labels[mode]?[index] ?? $"{index + FirstNumber}";

    public Block BlockOf(int mode, string name, Domain domain = Domain.Binary) =>
        new(name, Table.Shape[mode], domain) { Labels = Labels[mode] };

    /// <summary>Names the first missing entry, or returns null when there is none.</summary>
    public string? DescribeMissing()
    {
        if (Table.Core is not DenseTable { Missing: { } missing } core)
            return null;
        int position = missing.Small.IndexOf(1);
        string[] labels = [.. core.Shape.Select((_, mode) => new Unfolding(core.Shape, mode).IndexOf(position))
            .Select((k, mode) => InputException.Quote(LabelOf(mode, Table.Kept[mode]?[k] ?? k)))];
        return labels is [string row, string column] ? $"row {row}, column {column}" : $"({string.Join(", ", labels)})";
    }

    public LabeledTable WithZeroForMissing() => Table.Core is DenseTable core
        ? this with { Table = new Table(new DenseTable(core.Shape, core.Entries), [.. Table.Shape], Table.Kept, null) }
        : this;

    public LabeledTable Pick(int mode, int[] indices) => this with
    {
        Table = new Table(Table.ToDense().Pick(mode, indices)),
        Labels = [.. Labels.Select((labels, j) => j == mode ? Array.ConvertAll(indices, k => LabelOf(mode, k)) : labels)],
    };

    public LabeledTable Transposed()
    {
        DenseTable core = Table.Core.ToDense();
        int[] positions = core.Shape is [int rows, int columns]
            ? [.. Enumerable.Range(0, rows * columns).Select(p => p % rows * columns + p / rows)]
            : throw new InputException($"--transpose needs a matrix, but the table's shape is {TableData.Describe(Table.Shape)}.");
        var swapped = new DenseTable(
            [columns, rows], new Weights(core.Numerators.Pick(positions), core.Entries.Denominator), core.Missing?.Pick(positions));
        var table = new Table(swapped, [Table.Shape[1], Table.Shape[0]], [Table.Kept[1], Table.Kept[0]], null);
        return new LabeledTable(table, [Labels[1], Labels[0]], FirstNumber);
    }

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
