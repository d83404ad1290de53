using System.Diagnostics;
using System.Text;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables;

/// <summary>Reads the Matrix Market exchange format. Symmetric storage is written out to both triangles.</summary>
internal static class MatrixMarketReader
{
    public static bool Recognizes(InputFile file) =>
        file.Text.Span.TrimStart("% \t\r\n"u8) is { Length: >= 12 } text && Ascii.EqualsIgnoreCase(text[..12], "MatrixMarket"u8);

    public static EntryList Read(InputFile file)
    {
        var lines = new WordReader(file, "%");
        if (!Recognizes(file) || !lines.NextLine(evenComment: true) || lines.Count < 5 || lines.Lowercase(1) != "matrix")
            throw lines.Error("Expected a first line such as '%%MatrixMarket matrix coordinate real general'.");
        bool isArray = Choice(lines, 2, "coordinate", "array") == "array";
        if (lines.Lowercase(3) == "complex")
            throw lines.Error("The entries are complex numbers, and only real ones can be optimized.");
        string field = Choice(lines, 3, "real", "integer", "unsigned-integer", "double", isArray ? "real" : "pattern");
        string symmetry = Choice(lines, 4, "general", "symmetric", "skew-symmetric", "hermitian");
        int mirror = symmetry switch { "general" => 0, "skew-symmetric" => -1, _ => 1 };

        lines.NextLine();
        lines.Expect(isArray ? 2 : 3, isArray ? "the numbers of rows and columns" : "the numbers of rows, columns and entries");
        (int rows, int columns) = (lines.Size(0, 1, "number of rows"), lines.Size(1, 1, "number of columns"));
        if (mirror != 0 && rows != columns)
            throw lines.Error($"A symmetric matrix must be square, not {rows} × {columns}.");
        var entries = new EntryList(file, order: 2) { Shape = [rows, columns] };
        if (isArray)
            ReadArray(lines, entries, mirror);
        else
            ReadCoordinates(lines, entries, mirror, isPattern: field == "pattern");
        return entries;
    }

    private static string Choice(WordReader lines, int word, params string[] choices) => choices.Contains(lines.Lowercase(word))
        ? lines.Lowercase(word)
        : throw lines.Error($"{Excerpt.Quote(lines[word])} is not one of {string.Join(", ", choices.Distinct())}.");

    // Column by column; with symmetric storage, only from the diagonal down, or from below it when skew.
    private static void ReadArray(WordReader lines, EntryList entries, int mirror)
    {
        long rows = entries.Shape[0];
        int column = 0, row = FirstRow(0);
        foreach (long _ in lines.Announced(mirror == 0 ? rows * entries.Shape[1] : rows * (rows + mirror) / 2))
        {
            lines.Expect(1, "one value");
            Debug.Assert(row < rows && column < entries.Shape[1], "The count of entries ends with the last column.");
            Add(entries, row, column, lines.Entry(0), mirror);
            row++;
            if (row == rows)
            {
                column++;
                row = FirstRow(column);
            }
        }

        int FirstRow(int column) => mirror switch
        {
            0 => 0,
            > 0 => column,
            _ => column + 1,
        };
    }

    private static void ReadCoordinates(WordReader lines, EntryList entries, int mirror, bool isPattern)
    {
        HashSet<(int, int)> seen = [];
        foreach (long _ in lines.Announced(lines.Whole(2, 0, long.MaxValue, "number of entries")))
        {
            lines.Expect(isPattern ? 2 : 3, isPattern ? "a row and a column" : "a row, a column and a value");
            (int row, int column) =
                ((int)lines.Whole(0, 1, entries.Shape[0], "row") - 1, (int)lines.Whole(1, 1, entries.Shape[1], "column") - 1);
            Number? value = isPattern ? new Number(1) : lines.Entry(2);
            if (mirror < 0 && row == column && value?.ToRational().IsZero != true)
                throw lines.Error("A skew-symmetric matrix has zeros on its diagonal.");
            bool isMirrored = mirror != 0 && row != column;
            if (isMirrored)
                seen.Add((row, column));
            if (isMirrored && seen.Contains((column, row)))
                throw lines.Error(
                    "The header says that one triangle is stored, but this entry's mirror image is given too. "
                    + "Change it to 'general'.");
            Add(entries, row, column, value, mirror);
        }
    }

    private static void Add(EntryList entries, int row, int column, Number? value, int mirror)
    {
        entries.Add([row, column], value);
        if (mirror != 0 && row != column)
            entries.Add([column, row], mirror > 0 ? value : value?.Negate());
    }
}
