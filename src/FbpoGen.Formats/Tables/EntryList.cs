using FbpoGen.Formats.Text;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables;

/// <summary>The entries of a sparse file, as they are read. Indices count from 0.</summary>
internal sealed class EntryList(InputFile file, int order)
{
    public int[] Shape { get; set; } = [];

    /// <summary>The number that the file gives its first index.</summary>
    public int FirstNumber { get; set; } = 1;

    /// <summary>For each mode, each entry's index in it.</summary>
    public List<int>[] Indices { get; } = [.. Enumerable.Range(0, order).Select(_ => new List<int>())];

    public NumberList Values { get; } = new(file);

    public List<int> Missing { get; } = [];

    public void Add(ReadOnlySpan<int> index, Number? value)
    {
        for (int mode = 0; mode < index.Length; mode++)
            Indices[mode].Add(index[mode]);
        if (value is null)
            Missing.Add(Values.Count);
        Values.Add(value ?? default);
    }

    public TableDraft ToTable(params string[] facts)
    {
        if (Shape.Sum(size => (long)size) > InputLimits.Variables)
            throw file.Error($"The shape {TableData.Describe(Shape)} is over the limit of {InputLimits.Variables:N0} indices.");
        var table = SparseTable.Of(Shape, Array.ConvertAll(Indices, mode => mode.ToArray()), Values.Build(), Missing);
        if (Values.Count - table.Entries.Count is > 0 and int repeats)
            file.Note(null, $"Entries with the same indices are added up. The file has {Excerpt.Count(repeats, "such repeat")}.");
        return TableDraft.Numbered(table, FirstNumber, [.. facts, Excerpt.Count(table.Entries.Count, "entry", "entries")]);
    }
}
