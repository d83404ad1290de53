using System.Text;

namespace FbpoGen.Formats.Text;

/// <summary>Reads lines of words between spaces, passing over blank lines and those that start with a comment mark.</summary>
internal sealed class WordReader(InputFile file, string commentMarks)
{
    // No format has longer lines, so of a longer one only the count is kept.
    private const int MostKept = InputLimits.Modes + 1;

    private readonly ReadOnlyMemory<byte> _text = file.Text;
    private readonly List<Range> _words = [];
    private int _next;

    public int Count { get; private set; }

    /// <summary>Where the current line starts, or the last one once the file has ended.</summary>
    public int Offset { get; private set; }

    public ReadOnlySpan<byte> this[int word] => _text.Span[_words[word]];

    public bool NextLine(bool evenComment = false)
    {
        ReadOnlySpan<byte> text = _text.Span;
        for (Count = 0; Count == 0 && _next < text.Length; _next++)
        {
            for (_words.Clear(); _next < text.Length && text[_next] is not ((byte)'\n' or (byte)'\r');)
            {
                int start = _next;
                while (_next < text.Length && Lines.LengthOfSpace(text, _next) == 0)
                    _next++;
                if (_next == start)
                {
                    _next += Lines.LengthOfSpace(text, _next);
                    continue;
                }

                Count++;
                if (Count <= MostKept)
                    _words.Add(start.._next);
            }

            if (Count > 0 && !evenComment && commentMarks.Contains((char)this[0][0], StringComparison.Ordinal))
                Count = 0;
        }

        Offset = Count > 0 ? _words[0].Start.Value : Offset;
        return Count > 0;
    }

    public ReadException Error(string message, params Remedy[] remedies) =>
        _text.Span.Trim(" \t\r\n"u8).IsEmpty ? file.Error("The file is empty.") : file.ErrorAt(Offset, message, remedies);

    public void Expect(int count, string what)
    {
        if (Count != count)
            throw Unexpected(what);
    }

    public ReadException Unexpected(string what) => Error(Count == 0
        ? $"The file ends too soon. Expected {what}."
        : $"Expected {what}, but the line has {Excerpt.Count(Count, "field")}.");

    /// <summary>Moves to each of the lines that a header has announced, and checks that the file ends there.</summary>
    public IEnumerable<long> Announced(long count)
    {
        for (long line = 0; line < count; line++)
            yield return NextLine() ? line : throw Error($"The file ends after {line} entries, but its header announces {count}.");
        if (NextLine())
            throw Error($"The file goes on after the {count} entries that its header announces.");
    }

    /// <summary>The line from its first word to its last.</summary>
    public ReadOnlySpan<byte> Line => Lines.At(_text.Span, Offset).TrimEnd(" \t"u8);

    public string Lowercase(int word) => word < Count ? Encoding.UTF8.GetString(this[word]).ToLowerInvariant() : "";

    public Number Number(int word) => Text.Number.Parse(this[word], file, Offset);

    /// <summary>Null for a missing entry.</summary>
    public Number? Entry(int word) =>
        Ascii.EqualsIgnoreCase(this[word], "nan"u8) || this[word] is [(byte)'N', (byte)'A'] or [(byte)'?'] ? null : Number(word);

    public long Whole(int word, long least, long greatest, string what, string kind = "") =>
        Text.Number.TryParse(this[word], out Number number) == NumberFault.None
        && number.AsWhole() is { } value && value >= least && value <= greatest
            ? value
            : throw Error(
                $"The {what} must be a whole number from {least} to {kind}{greatest:N0}, not {Excerpt.Quote(this[word])}.");

    /// <summary>The number of variables, vertices or indices, which has a limit.</summary>
    public int Size(int word, int least, string what) => (int)Whole(word, least, InputLimits.Variables, what, "the limit of ");
}
