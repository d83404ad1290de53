using System.Diagnostics.CodeAnalysis;
using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;

namespace FbpoGen.Formats;

/// <summary>A matrix or tensor from a file, with its labels and an account of how it was read.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
public sealed class TableFile
{
    private readonly LabeledTable _table;

    private TableFile(InputFile file, TableOptions options) => (_table, Notes) = (TableReader.Read(file, options), [.. file.Notes]);

    /// <summary>The entries, exactly as written.</summary>
    public Table Table => _table.Table;

    /// <summary>One line with the shape, what was taken for the header and the labels, and what was left out.</summary>
    public string Summary => _table.Readings[0].Summary;

    /// <summary>The choices made in reading that could be wrong. Show them to whoever gave the file.</summary>
    public IReadOnlyList<ReadNote> Notes { get; }

    /// <summary>Reads a table from a file, which may be packed with gzip, bzip2 or xz.</summary>
    /// <exception cref="ReadException">The file cannot be read, or not without an option.</exception>
    public static TableFile Read(string path, TableOptions? options = null) =>
        new(Opening.Open(path), Opening.Checked(options ?? new()));

    /// <summary>Reads a table from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The content.</param>
    /// <param name="name">Stands for the file in notes. Its ending may show the format, as a file's does.</param>
    /// <param name="options">What is known about the content.</param>
    /// <exception cref="ReadException">The content cannot be read, or not without an option.</exception>
    public static TableFile Read(Stream stream, string name, TableOptions? options = null) =>
        new(Opening.Open(stream, name), Opening.Checked(options ?? new()));

    /// <summary>The label of an index, or where there is none, the number that the file's format gives it.</summary>
    /// <param name="mode">0 for the rows, 1 for the columns, and so on.</param>
    /// <param name="index">The index in <see cref="Table"/>, from 0.</param>
    public string LabelOf(int mode, int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)mode, (uint)Table.Shape.Count, nameof(mode));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Table.Shape[mode], nameof(index));
        return _table.LabelOf(mode, index);
    }
}
