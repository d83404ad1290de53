using System.Text;
using System.Text.RegularExpressions;

namespace FbpoGen.Formats.Tables.Literals;

/// <summary>What may stand before and after an array's brackets, as in <c>A = np.array([[1, 2]], dtype=int);</c>.</summary>
internal static partial class LiteralFrame
{
    private const int SampleBytes = 4096;

    /// <summary>A table's first label may be in brackets too. Such a table closes them all, and does not end in one.</summary>
    public static bool Recognizes(InputFile file)
    {
        ReadOnlySpan<byte> text = file.Text.Span;
        bool hasBracket = text[..Math.Min(text.Length, SampleBytes)].ContainsAny("[{"u8);
        if (!hasBracket || Opening().Match(Sample(text)) is not { Success: true } opening || !opening.Groups["value"].Success)
            return false;
        int opened = text.Count((byte)'[') + text.Count((byte)'{') + text.Count((byte)'(');
        int closed = text.Count((byte)']') + text.Count((byte)'}') + text.Count((byte)')');
        return opened > closed || Closing().IsMatch(Sample(text[Math.Max(0, text.Length - SampleBytes)..]));
    }

    /// <summary>Where the first bracket is, or null.</summary>
    public static int? Start(InputFile file) =>
        Opening().Match(Sample(file.Text.Span)) is { Success: true } opening ? opening.Groups["bracket"].Index : null;

    /// <summary>Whether the text after the last bracket leaves the array as it is.</summary>
    public static bool IsEnd(ReadOnlySpan<byte> rest) => rest.Length <= SampleBytes && Ending().IsMatch(Sample(rest));

    // In Latin-1 an index is an offset.
    private static string Sample(ReadOnlySpan<byte> text) => Encoding.Latin1.GetString(text[..Math.Min(text.Length, SampleBytes)]);

    // Comments, an assignment, a call or an element type, and the bracket. The value is how the first entry starts.
    [GeneratedRegex("""
        \A (?> \s | ([\#%]|//)[^\r\n]* | \(\*.*?\*\) )*
        ( [\w.]+ (\[\d+\])? \s* :?= \s* )?
        ( [\w.]+ \( \s* | (Bool|U?Int\d*|Float\d+|Any|Real|Rational\{\w+\}|Union\{[\w,\ ]+\}) )?
        (?<bracket>[\[{])
        (?<value> [\[{\s]* ([-+.0-9\xE2] | [Tt]rue | [Ff]alse | [Nn]a[Nn] | missing | null | None | np\. | Sqrt | sqrt) )?
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Opening();

    [GeneratedRegex(@"[\]})](?>[\s;'.T]|[#%][^\r\n]*)*\z")]
    private static partial Regex Closing();

    [GeneratedRegex(@"\A(?>(\s*,\s*(dtype|device|requires_grad)\s*=\s*[\w.':""]+)*)(?>[\s);]|[#%][^\r\n]*)*\z")]
    private static partial Regex Ending();
}
