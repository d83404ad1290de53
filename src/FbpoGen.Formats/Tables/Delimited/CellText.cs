using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>What a cell says, in the ways that people and spreadsheets write it.</summary>
internal static partial class CellText
{
    private const int LongestFormula = 200;

    private static readonly char[] Padding = [' ', '\t', '\u00A0', '\u202F', '\u3000', '\u200B', '\u200E', '\u200F', '\uFEFF'];
    private static readonly char[] Currencies = ['$', '€', '£', '¥', '₹', .. Padding];

    public static string Unquote(string text) => text.Trim(Padding) switch
    {
        ['"', .. var inside, '"'] => inside.Replace("\"\"", "\"", StringComparison.Ordinal).Trim(Padding),
        ['=', '"', .. var inside, '"'] => inside,
        ['\'', .. var inside, '\''] => inside.Trim(Padding),
        var plain => plain,
    };

    public static CellKind Classify(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return CellKind.Empty;

        // Names such as user17 are the common text, and are neither numbers nor words with a meaning.
        if (char.IsAsciiLetter((char)bytes[0]) && bytes[^1] is >= (byte)'0' and <= (byte)'9')
            return CellKind.Text;
        if (IsOverlong(bytes))
            return Number.TryParse(bytes, out _) == NumberFault.NotANumber ? CellKind.Text : CellKind.Number;
        if (TryParsePlain(bytes, '.', out _))
        {
            if (!bytes.Contains((byte)'.'))
                return CellKind.Number;
            return MayBeGrouped(bytes) ? CellKind.EitherNumber : CellKind.PointNumber;
        }

        if (TryParsePlain(bytes, ',', out _))
            return MayBeGrouped(bytes) ? CellKind.EitherNumber : CellKind.CommaNumber;

        string text = Unquote(Encoding.UTF8.GetString(bytes));
        return text.ToUpperInvariant() switch
        {
            "" => CellKind.Empty,
            "NAN" or "-NAN" or "NA" or "N/A" or "#N/A" or "<NA>" or "NULL" or "?" => CellKind.Missing,
            "X" or "×" or "✓" or "✔" or "TRUE" or "YES" or "WAHR" or "VRAI" or "VERDADERO" => CellKind.True,
            "FALSE" or "NO" or "FALSCH" or "FAUX" or "FALSO" => CellKind.False,
            ['`', '`', '`', ..] => CellKind.Rule,
            { Length: >= 3 } when text.All(next => next is '-' or '=' or ':' or '+') => CellKind.Rule,
            _ => (Plain(text, '.'), Plain(text, ',')) switch
            {
                (null, null) => CellKind.Text,
                (null, _) => CellKind.CommaNumber,
                (_, null) => CellKind.PointNumber,
                var (point, comma) => point == comma ? CellKind.Number : CellKind.EitherNumber,
            },
        };
    }

    /// <summary>Whether a text is a number in a form that is not read, such as 1/Sqrt[2], 2^-3, 1+2i, inf or &lt;0.01.</summary>
    public static bool IsFormula(string text)
    {
        // Most labels begin with two letters that no formula does, which spares the tool the regex's start-up.
        bool beginsAsWord = text is [char first, char second, ..] && char.IsAsciiLetter(first) && char.IsAsciiLetter(second)
            && text[..2].ToUpperInvariant() is not ("SQ" or "PI" or "IN" or "CO" or "SI" or "TA" or "EX" or "LO" or "LN");
        return !beginsAsWord && text.Length <= LongestFormula && Formula().IsMatch(text);
    }

    /// <summary>Whether a cell is too long to be worth searching for a number among ornaments.</summary>
    public static bool IsOverlong(ReadOnlySpan<byte> bytes) => bytes.Length > 4 * InputLimits.Digits;

    /// <summary>The fast path, for a number with no ornament but quotes.</summary>
    public static bool TryParsePlain(ReadOnlySpan<byte> bytes, char mark, out Number number) =>
        Number.TryParse(bytes is [(byte)'"', .. var inside, (byte)'"'] ? inside : bytes, out number, (byte)mark)
        == NumberFault.None;

    /// <summary>Rewrites a number in plain ASCII, or returns null when the text is not one under that decimal mark.</summary>
    public static string? Plain(string text, char mark)
    {
        text = Ascii.IsValid(text) ? text : string.Concat(text.Select(ToAscii));
        text = text.TrimStart('\'').Trim(Currencies);
        bool isPercent = text.EndsWith('%');
        (string sign, text) = (isPercent ? text[..^1].TrimEnd() : text) switch
        {
            ['(', .. var inside, ')'] => ("-", inside),
            ['-', .. var rest] => ("-", rest),
            [.. var rest, '-'] => ("-", rest),
            ['+', .. var rest] => ("", rest),
            var unsigned => ("", unsigned),
        };
        text = text.Trim(Currencies);
        char other = mark == '.' ? ',' : '.';
        string[] halves = text.Split(mark), groups = halves[0].Split(other, ' ', '\'');
        if (text is not [(>= '0' and <= '9') or '.' or ',', ..] || halves.Length > 2 || (groups.Length > 1 && !AreGroups(groups)))
            return null;
        if (halves is [_, string fraction] && fraction.Contains(other))
            return null;
        string plain = sign + string.Concat(groups) + (halves.Length == 2 ? "." + halves[1] : "") + (isPercent ? "e-2" : "");
        return Number.TryParse(Encoding.UTF8.GetBytes(plain), out _) == NumberFault.NotANumber ? null : plain;
    }

    /// <summary>The plain form of a typeset or full-width character.</summary>
    public static char ToAscii(char next) => next switch
    {
        '\u2212' or '\u2013' => '-',
        '\u00A0' or '\u202F' or '\u2009' => ' ',
        '\u2019' => '\'',
        >= '！' and <= '～' => (char)(next - '！' + '!'),
        _ => char.IsDigit(next) ? (char)('0' + CharUnicodeInfo.GetDecimalDigitValue(next)) : next,
    };

    // Nothing but the pieces of a formula, with at least one that a date, a range or a name would not have.
    [GeneratedRegex("""
        \A (?= .* ( sqrt | pi | inf | [*^√π∞±≈~<>¼½¾⅓⅔] | (cos|sin|tan|exp|log|ln)[(\[]
                  | \d\s?(i|j|im)\b | \d//\d | \dq[-+]?\d\d | \d\.\d+[-+]\d{3}\z ))
        (?= .* (\d|pi|inf|[π∞¼½¾⅓⅔]))
        (?> sqrt|infinity|inf|pi|cos|sin|tan|exp|log|ln|im|[-+*/^()\[\]{}\d.,\ `=eijq√π∞±≈~<>¼½¾⅓⅔×−] )+ \z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Formula();

    // Digits in threes, or as in India in twos before the last three.
    private static bool AreGroups(string[] groups)
    {
        if (groups is not [{ Length: >= 1 and <= 3 } first, .. var middle, { Length: 3 }] || first[0] == '0')
            return false;
        bool isInThrees = middle.All(group => group.Length == 3);
        bool isInTwos = first.Length <= 2 && middle.All(group => group.Length == 2);
        return (isInThrees || isInTwos) && groups.All(group => group.All(char.IsAsciiDigit));
    }

    // One to three digits, a mark, and three more.
    private static bool MayBeGrouped(ReadOnlySpan<byte> number) =>
        number.Trim("\"+-"u8) is { Length: >= 5 and <= 7 } and [not (byte)'0', .., (byte)'.' or (byte)',', _, _, _] digits
        && !digits[^3..].ContainsAnyExceptInRange((byte)'0', (byte)'9');
}
