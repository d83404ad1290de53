using System.Globalization;
using System.Text;

namespace FbpoGen.Formats;

/// <summary>Makes a piece of the input short and harmless enough to show.</summary>
internal static class Excerpt
{
    private const int LongestQuote = 60;

    public static string Quote(string text) => $"'{Printable(Shorten(text, LongestQuote))}'";

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * LongestQuote + 4)]));

    /// <summary>Replaces the characters that a terminal would act on.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>Cuts between the characters that a reader sees, so never inside an emoji or before an accent.</summary>
    public static string Shorten(string text, int longest)
    {
        if (text.Length <= longest)
            return text;
        int end = 0;
        for (int next = 0; next <= longest; next += StringInfo.GetNextTextElementLength(text, next))
            end = next;
        return text[..end] + "...";
    }

    /// <summary>A number of things, such as "1 row" or "2,500 rows".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");
}
