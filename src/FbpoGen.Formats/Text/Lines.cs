using System.Runtime.CompilerServices;
using System.Text;

namespace FbpoGen.Formats.Text;

/// <summary>The lines of a text.</summary>
internal static class Lines
{
    private const int LongestComment = 5 * InputLimits.Digits;

    /// <summary>The text from a place to the end of its line.</summary>
    public static ReadOnlySpan<byte> At(ReadOnlySpan<byte> text, int offset) =>
        text[offset..].IndexOfAny("\r\n"u8) is >= 0 and int length ? text.Slice(offset, length) : text[offset..];

    /// <summary>The bytes of the space at a place, or 0. The space that does not break comes with text copied from a page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LengthOfSpace(ReadOnlySpan<byte> text, int at)
    {
        if (text[at] <= ' ')
            return 1;
        bool isNoBreakSpace = text[at] == 0xC2 && text[(at + 1)..] is [0xA0, ..];
        return isNoBreakSpace ? 2 : 0;
    }

    /// <summary>The comments that open a file, each without its marks, and cut short if it is very long.</summary>
    public static IEnumerable<(int Offset, string Text)> LeadingComments(InputFile file, string marks)
    {
        char[] margin = [' ', '\t', .. marks];
        for (var lines = new WordReader(file, ""); lines.NextLine() && marks.Contains((char)lines[0][0], StringComparison.Ordinal);)
        {
            string comment = Encoding.UTF8.GetString(lines.Line[..Math.Min(lines.Line.Length, LongestComment)]);
            yield return (lines.Offset, comment.TrimStart(margin));
        }
    }
}
