using FbpoGen.Formats.Tables;
using FbpoGen.Modeling.Tables;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>A table whose rows and columns stand for the same variables or vertices.</summary>
internal sealed class SquareTable
{
    private readonly TableDraft _table;

    public SquareTable(InputFile file, TableOptions? options, TableFormat? format = null)
    {
        options ??= new TableOptions();
        _table = TableReader.ReadDraft(file, options with
        {
            Format = format ?? options.Format ?? TableReader.Detect(file),
            Missing = options.Missing == MissingEntries.Zero ? MissingEntries.Zero : MissingEntries.Refuse,
        }, isGraph: true);
        Reading = _table.ReadingOf(file);
        if (_table.Data.Shape is not [int rows, int columns] || rows != columns)
        {
            throw file.Error(
                $"The table must be square, but it has {Reading.Summary}.",
                Remedy.Header("If the first row is a header", true),
                Remedy.Labels("If the first column holds labels", true));
        }

        if (_table.Labels is [{ } down, { } across] && !down.SequenceEqual(across) && down.ToHashSet().SetEquals(across))
            throw file.Error("The rows and the columns have the same labels in different orders. Put them in one order.");
    }

    public int Size => _table.Data.Shape[0];

    /// <summary>The header comes first, since a data frame's rows are often just numbered.</summary>
    public IReadOnlyList<string>? Labels => _table.Labels[1] ?? _table.Labels[0];

    public int FirstNumber => _table.FirstNumber;

    public Reading Reading { get; }

    public IReadOnlyList<string> Facts => _table.Facts;

    /// <summary>The entries that are not zero.</summary>
    public IEnumerable<(int From, int To, Rational Weight)> Entries
    {
        get
        {
            ListedTable data = _table.Data;
            (Func<int, int> rowOf, Func<int, int> columnOf) = (data.IndicesIn(0), data.IndicesIn(1));
            return Enumerable.Range(0, data.Entries.Count).Where(place => data.Numerators.SignAt(place) != 0)
                .Select(place => (rowOf(place), columnOf(place), data.Entries[place]));
        }
    }
}
