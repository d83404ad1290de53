namespace FbpoGen.Formats;

/// <summary>The input is at fault. The message is complete, and is shown to the user as it is.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    private const int LongestQuote = 60;

    /// <summary>A piece of the input, made short and harmless enough for a message.</summary>
    public static string Quote(string text) =>
        $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    /// <inheritdoc cref="Quote(string)"/>
    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(System.Text.Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * LongestQuote + 4)]));

    /// <summary>Replaces the characters that a terminal would act on.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
