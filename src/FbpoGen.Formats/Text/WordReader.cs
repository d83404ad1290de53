using System.Text;

namespace FbpoGen.Formats.Text;

/// <summary>Reads lines of words between spaces, passing over blank lines and those that start with a comment mark.</summary>
internal sealed class WordReader(InputFile file, string commentMarks)
{
    private readonly ReadOnlyMemory<byte> _text = file.Text;
    private readonly List<Range> _words = [];
    private int _next;

    public int Count => _words.Count;

    /// <summary>Where the current line starts, or the last one once the file has ended.</summary>
    public int Offset { get; private set; }

    public ReadOnlySpan<byte> this[int word] => _text.Span[_words[word]];

    public bool NextLine(bool evenComment = false)
    {
        ReadOnlySpan<byte> text = _text.Span;
        for (_words.Clear(); _words.Count == 0 && _next < text.Length; _next++)
        {
            while (_next < text.Length && text[_next] is not ((byte)'\n' or (byte)'\r'))
            {
                int start = _next;
                while (_next < text.Length && text[_next] > ' ')
                    _next++;
                if (_next > start)
                    _words.Add(start.._next);
                else
                    _next++;
            }

            if (_words.Count > 0 && !evenComment && commentMarks.Contains((char)this[0][0], StringComparison.Ordinal))
                _words.Clear();
        }

        Offset = _words.Count > 0 ? _words[0].Start.Value : Offset;
        return _words.Count > 0;
    }

    public InputException Error(string message) => file.ErrorAt(Offset, message);

    public void Expect(int count, string what)
    {
        if (Count != count)
            throw Error(
                Count == 0 ? $"The file ends too soon. Expected {what}." : $"Expected {what}, but the line has {Count} fields.");
    }

    /// <summary>Moves to each of the lines that a header has announced, and checks that the file ends there.</summary>
    public IEnumerable<long> Announced(long count)
    {
        for (long line = 0; line < count; line++)
            yield return NextLine() ? line : throw Error($"The file ends after {line} entries, but its header announces {count}.");
        if (NextLine())
            throw Error($"The file goes on after the {count} entries that its header announces.");
    }

    public string Lowercase(int word) => word < Count ? Encoding.UTF8.GetString(this[word]).ToLowerInvariant() : "";

    public Number Number(int word) => Text.Number.Parse(this[word], file, Offset);

    /// <summary>Null for a missing entry.</summary>
    public Number? Entry(int word) =>
        Ascii.EqualsIgnoreCase(this[word], "nan"u8) || this[word] is [(byte)'N', (byte)'A'] or [(byte)'?'] ? null : Number(word);

    public long Whole(int word, long least, long greatest, string what) =>
        Text.Number.TryParse(this[word], out Number number) == NumberFault.None
        && (number is { Long: null, Exponent: 0 } ? number.Mantissa : AsWhole(number)) is { } value && value >= least
        && value <= greatest
            ? value
            : throw Error(
                $"The {what} must be a whole number from {least} to {greatest:N0}, not {InputException.Quote(this[word])}.");

    /// <summary>The number of variables, vertices or indices, which has a limit.</summary>
    public int Size(int word, int least, string what) =>
        (int)Whole(word, least, InputLimits.Variables, $"{what}, which has a limit,");

    private static long? AsWhole(Number number) =>
        number.ToRational() is { Denominator.IsOne: true, Numerator: var whole } && whole.GetBitLength() < 63 ? (long)whole : null;
}
