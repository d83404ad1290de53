using FbpoGen.Formats.Text;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables;

/// <summary>All of a table's entries, as they are read in row-major order.</summary>
internal sealed class DenseEntries(InputFile file, int capacity = 0)
{
    private readonly NumberList _values = new(file, capacity);
    private readonly List<int> _missing = [];

    public int Count => _values.Count;

    /// <summary>Null is a missing entry.</summary>
    public void Add(Number? value)
    {
        if (Count == InputLimits.Entries)
            throw TooMany(file);
        if (value is null)
            _missing.Add(Count);
        _values.Add(value ?? default);
    }

    public DenseTable ToTable(int[] shape) => DenseTable.WithMissing(shape, _values.Build(), _missing);

    public static ReadException TooMany(InputFile file) =>
        file.Error($"The table is over the limit of {InputLimits.Entries:N0} cells.");
}
