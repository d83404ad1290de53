using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables;

/// <summary>A table as a reader gives it, before the options reshape it.</summary>
/// <param name="Data">The entries.</param>
/// <param name="Labels">For each mode, the user's names for its indices, if there are any.</param>
/// <param name="FirstNumber">The number of the first index of a mode without labels.</param>
/// <param name="Facts">What the parts of the file were taken for, and what was done since, each as a phrase.</param>
internal sealed record TableDraft(ListedTable Data, IReadOnlyList<string>?[] Labels, int FirstNumber, IReadOnlyList<string> Facts)
{
    public static TableDraft Numbered(ListedTable data, int firstNumber, params string[] facts) =>
        new(data, new IReadOnlyList<string>?[data.Shape.Length], firstNumber, facts);

    public string LabelOf(int mode, int index) => Labels[mode]?[index] ?? $"{index + FirstNumber}";

    public TableDraft With(string fact) => this with { Facts = [.. Facts, fact] };

    public TableDraft Pick(int mode, int[] indices) => this with
    {
        Data = Data.Pick(mode, indices),
        Labels = [.. Labels.Select((labels, j) => j == mode ? Array.ConvertAll(indices, k => LabelOf(mode, k)) : labels)],
    };

    public TableDraft Transposed() => this with { Data = Data.Transposed(), Labels = [Labels[1], Labels[0]] };

    /// <summary>Names the entry at a place in the list.</summary>
    public string Describe(int place)
    {
        string[] labels = [.. Data.Shape.Select((_, mode) => Excerpt.Quote(LabelOf(mode, Data.IndicesIn(mode)(place))))];
        return labels is [string row, string column] ? $"row {row}, column {column}" : $"({string.Join(", ", labels)})";
    }

    public Reading ReadingOf(InputFile file)
    {
        string shape = Data.Shape is [int rows, int columns]
            ? $"{Excerpt.Count(rows, "row")} × {Excerpt.Count(columns, "column")}"
            : $"shape {TableData.Describe(Data.Shape)}";
        return new Reading(file.Name, Data.Shape, string.Join("; ", Facts.Prepend(shape)));
    }

    public LabeledTable Finish(InputFile file) =>
        new(Data is SparseTable sparse ? sparse.Compact() : new Table(Data), Labels, FirstNumber, [ReadingOf(file)]);
}
