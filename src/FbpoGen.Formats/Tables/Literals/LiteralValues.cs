using System.Text;
using System.Text.RegularExpressions;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Literals;

/// <summary>One entry of an array, in the spellings of Python, MATLAB, Julia, Mathematica and JSON.</summary>
internal static partial class LiteralValues
{
    public const string Shortened = "The array was shortened when it was printed. Save all of it.";

    /// <summary>Null for a missing entry.</summary>
    public static Number? Parse(ReadOnlySpan<byte> word, InputFile file, int offset)
    {
        NumberFault fault = Number.TryParse(word, out Number number);
        if (fault == NumberFault.None)
            return number;
        if (fault != NumberFault.NotANumber || word.Length > 2 * InputLimits.Digits)
            throw file.ErrorAt(offset, Number.Describe(fault, word));

        string text = Scalar().Replace(Encoding.UTF8.GetString(word), "$1").Trim('"');
        return text.ToUpperInvariant() switch
        {
            "TRUE" or "NP.TRUE_" => new Number(1),
            "FALSE" or "NP.FALSE_" => new Number(0),
            "NAN" or "NP.NAN" or "NA" or "NULL" or "NONE" or "MISSING" or "MISSING[]" or "INDETERMINATE" => null,
            "..." or "…" or "⋮" or "⋱" => throw file.ErrorAt(offset, Shortened),
            _ when Number.TryParse(Encoding.UTF8.GetBytes(Plain(text)), out number) == NumberFault.None => number,
            _ => throw file.ErrorAt(offset, $"{Excerpt.Quote(word)} is not a number. Write an integer, a decimal or a fraction."),
        };
    }

    // Mathematica has 1.5`20*^-3, and Julia has 1//2 and 1.5f-3.
    private static string Plain(string text) => Precision().Replace(text, "")
        .Replace("*^", "e", StringComparison.Ordinal).Replace("//", "/", StringComparison.Ordinal)
        .Replace('f', 'e').Replace('\u2212', '-');

    [GeneratedRegex(@"\Anp\.(?:u?int|float)\d+\((.*)\)\z")]
    private static partial Regex Scalar();

    [GeneratedRegex("`+[0-9.]*")]
    private static partial Regex Precision();
}
