using System.Buffers;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Marks;

/// <summary>A row with a character per entry: 1 or X, 0 or a dot, or ? for a missing one.</summary>
internal static class MarkRow
{
    private static readonly SearchValues<byte> Marks = SearchValues.Create("01Xx.?"u8);

    public static bool IsOne(ReadOnlySpan<byte> text) => !text.ContainsAnyExcept(Marks);

    public static void Add(ReadOnlySpan<byte> marks, int columns, WordReader lines, DenseEntries entries)
    {
        if (marks.Length != columns || !IsOne(marks))
            throw lines.Error($"Expected {Excerpt.Count(columns, "mark")}, each 1, X, 0, a dot or ?, not {Excerpt.Quote(marks)}.");
        foreach (byte mark in marks)
            entries.Add(mark == '?' ? null : new Number(mark is (byte)'0' or (byte)'.' ? 0 : 1));
    }

    /// <summary>The number of a file's lines that are not blank.</summary>
    public static long CountLines(InputFile file)
    {
        long count = 0;
        for (var lines = new WordReader(file, ""); lines.NextLine();)
            count++;
        return count;
    }
}
