using System.Buffers;
using System.Text;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables;

/// <summary>Reads the formats that have a character per entry: strings of bits, and Burmeister's formal contexts.</summary>
internal static class MarkRowsReader
{
    private const string Comments = "#%";

    private static readonly SearchValues<byte> Marks = SearchValues.Create("01Xx.?"u8);

    private static ReadOnlySpan<byte> Separators => " \t,;|"u8;

    /// <summary>A column may be headed B too, but it does not begin with numbers and end in crosses and dots.</summary>
    public static bool IsContext(InputFile file) =>
        file.Text.Span is [(byte)'B', (byte)'\r' or (byte)'\n', ..]
        && file.Text.Span.TrimEnd(" \t\r\n"u8) is [.., (byte)'X' or (byte)'x' or (byte)'.']
        && OpeningNumbers(file).Count(number => number is not null) >= 2;

    /// <summary>B, perhaps a name, the numbers of objects and attributes, a line for the name of each, and a row per object.</summary>
    public static TableDraft ReadContext(InputFile file)
    {
        var lines = new WordReader(file, "");
        if (!lines.NextLine() || !lines.Line.SequenceEqual("B"u8))
            throw lines.Error("Expected the line 'B', with which a Burmeister context begins.");
        if (HasName(file))
            lines.NextLine();
        (int rows, int columns) = (NextSize(lines, "number of objects"), NextSize(lines, "number of attributes"));
        if ((long)rows * columns > InputLimits.Entries)
            throw DenseEntries.TooMany(file);
        (List<string> objects, List<string> attributes) = (NextNames(lines, rows), NextNames(lines, columns));
        var entries = new DenseEntries(file);
        foreach (long _ in lines.Announced(rows))
            AddRow(lines, lines.Line, columns, entries);
        return new TableDraft(entries.ToTable([rows, columns]), [objects, attributes], FirstNumber: 1, ["a formal context"]);
    }

    /// <summary>Each line is a string of marks, perhaps after a label.</summary>
    public static TableDraft ReadBits(InputFile file, TableOptions options)
    {
        var lines = new WordReader(file, Comments);
        var entries = new DenseEntries(file);
        List<string> labels = [];
        bool hasHeader = lines.NextLine() && (options.HasHeader ?? MarksOf(lines.Line).ContainsAnyExcept(Marks));
        if ((hasHeader && !lines.NextLine()) || lines.Count == 0)
            throw file.Error("The file has no table in it.");
        int columns = Math.Max(1, MarksOf(lines.Line).Length);
        if (file.Text.Length > InputLimits.Entries && CountLines(file, Comments) * columns > InputLimits.Entries)
            throw DenseEntries.TooMany(file);
        do
        {
            AddRow(lines, MarksOf(lines.Line), columns, entries);
            ReadOnlySpan<byte> before = lines.Line[..(lines.Line.LastIndexOfAny(Separators) + 1)];
            labels.Add(Encoding.UTF8.GetString(before.TrimEnd(Separators).Trim((byte)'"')));
        }
        while (lines.NextLine());

        bool hasLabels = labels.Exists(label => label != "");
        string[] facts = ["strings of bits", hasHeader ? "the first line left out as a header" : "no header", hasLabels ? "with labels" : "no labels"];
        return new TableDraft(entries.ToTable([labels.Count, columns]), [hasLabels ? labels : null, null], FirstNumber: 1, facts);
    }

    private static ReadOnlySpan<byte> MarksOf(ReadOnlySpan<byte> line) => line[(line.LastIndexOfAny(Separators) + 1)..].Trim((byte)'"');

    private static long CountLines(InputFile file, string commentMarks)
    {
        long count = 0;
        for (var lines = new WordReader(file, commentMarks); lines.NextLine();)
            count++;
        return count;
    }

    // The three lines after B, each as a number if it is one.
    private static List<long?> OpeningNumbers(InputFile file)
    {
        var lines = new WordReader(file, "");
        List<long?> numbers = [];
        for (lines.NextLine(); numbers.Count < 3 && lines.NextLine();)
            numbers.Add(long.TryParse(lines.Line, out long number) ? number : null);
        return numbers;
    }

    // The name may be a number, so only the count of the lines shows for sure that there is one.
    private static bool HasName(InputFile file) => OpeningNumbers(file) switch
    {
        [null, ..] => true,
        [_, { } rows, { } columns] => CountLines(file, "") == 4 + 2 * rows + columns,
        _ => false,
    };

    private static int NextSize(WordReader lines, string what)
    {
        lines.NextLine();
        lines.Expect(1, $"the {what}");
        return lines.Size(0, 1, what);
    }

    private static List<string> NextNames(WordReader lines, int count)
    {
        List<string> names = [];
        while (names.Count < count)
            names.Add(lines.NextLine() ? Encoding.UTF8.GetString(lines.Line) : throw lines.Unexpected($"{count:N0} names"));
        return names;
    }

    private static void AddRow(WordReader lines, ReadOnlySpan<byte> marks, int columns, DenseEntries entries)
    {
        if (marks.Length != columns || marks.ContainsAnyExcept(Marks))
            throw lines.Error($"Expected a row of {Excerpt.Count(columns, "mark")}, each 1, X, 0, a dot or ?, not {Excerpt.Quote(marks)}.");
        foreach (byte mark in marks)
            entries.Add(mark == '?' ? null : new Number(mark is (byte)'0' or (byte)'.' ? 0 : 1));
    }
}
