using System.Buffers;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Literals;

internal enum LiteralToken
{
    Entry,
    Open,
    Close,
    Comma,
    Semicolons,
    LineEnd,
    End,
}

/// <summary>Cuts an array's text into entries and punctuation, passing over blanks and comments.</summary>
internal sealed class LiteralScanner(InputFile file, int start)
{
    private static readonly SearchValues<byte> EntryEnds = SearchValues.Create(" \t\r\n,;[]{}"u8);

    private int _end = start;

    public LiteralToken Token { get; private set; }

    public int Offset { get; private set; }

    public ReadOnlySpan<byte> Word => file.Text.Span[Offset.._end];

    /// <summary>The text from the token on.</summary>
    public ReadOnlySpan<byte> Rest => file.Text.Span[Offset..];

    public LiteralToken Next()
    {
        ReadOnlySpan<byte> text = file.Text.Span;
        Offset = SkipBlanks(text, _end);
        ReadOnlySpan<byte> rest = text[Offset..];
        (Token, int length) = rest switch
        {
            [] => (LiteralToken.End, 0),
            [(byte)'[' or (byte)'{', ..] => (LiteralToken.Open, 1),
            [(byte)']' or (byte)'}', ..] => (LiteralToken.Close, 1),
            [(byte)',', ..] => (LiteralToken.Comma, 1),
            [(byte)';', ..] => (LiteralToken.Semicolons, rest.Length - rest.TrimStart((byte)';').Length),
            [(byte)'\r' or (byte)'\n', ..] => (LiteralToken.LineEnd, 1),
            _ => (LiteralToken.Entry, LengthOfEntry(rest)),
        };
        _end = Offset + length;
        return Token;
    }

    private static int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (true)
        {
            while (at < text.Length && text[at] is (byte)' ' or (byte)'\t')
                at++;
            if (text[at..] is [(byte)'#' or (byte)'%', ..] && text[at - 1] <= ' ')
                return at + Lines.At(text, at).Length;

            // MATLAB goes on with a line after three dots. NumPy's dots, for what it leaves out, are alone on theirs.
            bool goesOn = text[at..].StartsWith("..."u8) && Lines.At(text, at + 3).Trim(" \t"u8).IsEmpty
                && text[..at].TrimEnd(" \t"u8) is not [.., (byte)'\r' or (byte)'\n'];
            if (!goesOn)
                return at;
            at = text.Length - text[(at + 3)..].TrimStart(" \t\r\n"u8).Length;
        }
    }

    // Square brackets that follow a name, as in Sqrt[2], belong to the entry.
    private static int LengthOfEntry(ReadOnlySpan<byte> text)
    {
        int length = text.IndexOfAny(EntryEnds);
        if (length < 0)
            return text.Length;
        return text[length] == '[' && text.IndexOf((byte)']') is > 0 and int close ? close + 1 : length;
    }
}
