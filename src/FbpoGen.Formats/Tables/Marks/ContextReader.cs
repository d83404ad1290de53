using System.Text;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Marks;

/// <summary>
/// Reads Burmeister's formal contexts: B, perhaps a name, the numbers of objects and attributes, a line for the name of each, and a
/// row per object.
/// </summary>
internal static class ContextReader
{
    /// <summary>A column may be headed B too, but it does not begin with numbers and end in crosses and dots.</summary>
    public static bool Recognizes(InputFile file) =>
        file.Text.Span is [(byte)'B', (byte)'\r' or (byte)'\n', ..]
        && file.Text.Span.TrimEnd(" \t\r\n"u8) is [.., (byte)'X' or (byte)'x' or (byte)'.']
        && OpeningNumbers(file).Count(number => number is not null) >= 2;

    public static TableDraft Read(InputFile file)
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
            MarkRow.Add(lines.Line, columns, lines, entries);
        return new TableDraft(entries.ToTable([rows, columns]), [objects, attributes], FirstNumber: 1, ["a formal context"]);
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
        [_, { } rows, { } columns] => MarkRow.CountLines(file) == 4 + 2 * rows + columns,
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
}
