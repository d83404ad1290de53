using FbpoGen.Formats.Text;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables;

/// <summary>The entries of a sparse file, as they are read. Indices count from 0.</summary>
internal sealed class EntryList(InputFile file)
{
    public int[] Shape { get; set; } = [];

    /// <summary>The number that the file gives its first index.</summary>
    public int FirstNumber { get; set; } = 1;

    /// <summary>For each entry in turn, its index in each mode.</summary>
    public List<int> Indices { get; } = [];

    public NumberList Values { get; } = new(file);

    public List<int> Missing { get; } = [];

    public void Add(ReadOnlySpan<int> index, Number? value)
    {
        Indices.AddRange(index);
        if (value is null)
            Missing.Add(Values.Count);
        Values.Add(value ?? default);
    }

    public LabeledTable ToTable() => Shape.Sum(size => (long)size) > InputLimits.Variables
        ? throw file.Error($"The shape {TableData.Describe(Shape)} is over the limit of {InputLimits.Variables:N0} indices.")
        : LabeledTable.Numbered(SparseTables.Build(Shape, Indices, Values.Build(), Missing), FirstNumber);
}
