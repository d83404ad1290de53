namespace FbpoGen.Formats;

/// <summary>What is known about a table's file. What is null is detected.</summary>
public sealed record TableOptions
{
    /// <summary>The format, when neither the content nor the name shows it.</summary>
    public TableFormat? Format { get; init; }

    /// <summary>Whether the first row names the columns.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>Whether the first column names the rows.</summary>
    public bool? HasRowLabels { get; init; }

    /// <summary>The ASCII character between cells. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1. The default is the first visible one that holds anything.</summary>
    public string? Sheet { get; init; }

    /// <summary>What an empty cell means. When this is null it is 0, with a note where that is in doubt.</summary>
    public EmptyCells? Empty { get; init; }

    /// <summary>What becomes of missing entries.</summary>
    public MissingEntries Missing { get; init; }

    /// <summary>The rows to use: names, or numbers from 1 and their ranges, as in "1-4,7,9-".</summary>
    public string? Rows { get; init; }

    /// <summary>The columns to use, listed as for <see cref="Rows"/>.</summary>
    public string? Columns { get; init; }

    /// <summary>Whether rows and columns are swapped, once they have been picked.</summary>
    public bool Transpose { get; init; }

    /// <summary>Whether the first entry is one that people leave blank, as they do a Bell inequality's constant.</summary>
    internal bool MayOmitCorner { get; init; }

    internal static bool CanSeparate(char separator) => separator is < '\u007F' and not ('"' or '\r' or '\n');

    /// <summary>For a file that is not read as a table: notes that these options do nothing, if any is set.</summary>
    internal void NoteUnused(InputFile file)
    {
        bool changesMissing = Missing is MissingEntries.Zero or MissingEntries.DropRows;
        if (changesMissing || this != new TableOptions { Missing = Missing })
            file.Note(null, "The file is not read as a table, so the options for tables have no effect.");
    }
}

/// <summary>The formats of a table.</summary>
public enum TableFormat
{
    /// <summary>Delimited text, such as CSV.</summary>
    Csv,

    /// <summary>Matrix Market.</summary>
    Mtx,

    /// <summary>A tensor of FROSTT or of the Tensor Toolbox.</summary>
    Tns,

    /// <summary>A NumPy array.</summary>
    Npy,

    /// <summary>An Excel workbook.</summary>
    Xlsx,

    /// <summary>A formal context in Burmeister's format.</summary>
    Cxt,

    /// <summary>An entry per line: its row, its column, and perhaps its weight.</summary>
    Edges,

    /// <summary>A row per line, which lists its columns.</summary>
    Transactions,

    /// <summary>A row per line, as a string of 0s and 1s.</summary>
    Bits,

    /// <summary>An array in brackets, as NumPy, MATLAB, Julia or Mathematica writes it.</summary>
    Literal,
}

/// <summary>What an empty cell means.</summary>
public enum EmptyCells
{
    /// <summary>The entry is 0.</summary>
    Zero,

    /// <summary>The entry is missing.</summary>
    Missing,
}

/// <summary>What becomes of a table's missing entries.</summary>
public enum MissingEntries
{
    /// <summary>They stay missing, which only a factorization allows.</summary>
    Keep,

    /// <summary>The first one is reported by a <see cref="ReadException"/>.</summary>
    Refuse,

    /// <summary>They are read as 0.</summary>
    Zero,

    /// <summary>The rows that have one are left out, after any transposing.</summary>
    DropRows,
}
