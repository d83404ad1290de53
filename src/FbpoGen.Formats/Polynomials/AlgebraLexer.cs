using System.Text;
using FbpoGen.Formats.Text;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>The formats that write sums of products in much the same way.</summary>
internal enum Dialect
{
    Opb,

    /// <summary>PIP as SCIP reads it, where ~ and ; are parts of names.</summary>
    Pip,

    /// <summary>PIP in which ~x is 1 − x, as in OPB.</summary>
    PipWithNegation,
    Lp,
}

/// <summary>The tokens of OPB, PIP and LP.</summary>
internal sealed class AlgebraLexer
{
    private const int LongestToken = 2 * InputLimits.Digits;

    private static readonly Dictionary<string, string> Typeset =
        new(StringComparer.Ordinal) { ["≤"] = "<=", ["≥"] = ">=", ["≠"] = "!=", ["−"] = "-" };

    private readonly LongNumbers _numbers;
    private int _end;
    private bool _isSymbol;

    public AlgebraLexer(InputFile file, Dialect dialect)
    {
        (File, Dialect, _numbers) = (file, dialect, new LongNumbers(file));
        Advance();
    }

    public InputFile File { get; }

    public Dialect Dialect { get; }

    /// <summary>The current token, which is empty at the end of the file.</summary>
    public string Token { get; private set; } = ";";

    public int Offset { get; private set; }

    public bool StartsLine { get; private set; }

    public bool IsNumber => Token is [(>= '0' and <= '9') or '.', ..];

    public bool IsName => Token.Length > 0 && !IsNumber && !_isSymbol;

    public bool IsInfinity => Is("inf") || Is("infinity");

    public bool IsRelation => Token is ['<' or '>' or '=', ..];

    /// <summary>Whether the token is a name with a colon after it.</summary>
    public bool IsLabel => (IsName || IsNumber) && File.Text.Span[_end..].TrimStart(" \t"u8) is [(byte)':', ..];

    /// <summary>What follows the token on its line.</summary>
    public ReadOnlySpan<byte> RestOfLine => Lines.At(File.Text.Span, _end);

    private ReadOnlySpan<byte> Symbols => Dialect is Dialect.Opb or Dialect.PipWithNegation ? "+-*^~:;<>=\\"u8 : "+-*^:<>=\\"u8;

    public ReadException Error(string text) => File.ErrorAt(Offset, text);

    /// <summary>Names the construct that the token stands for, if it is a known one, and otherwise what was expected.</summary>
    public ReadException Expected(string what) => Error(Token switch
    {
        "" => $"The file ends where {what} is expected.",
        "!=" or "<>" => "A constraint that two sides differ is not supported. Use <=, = or >=.",
        "->" or "==>" or "<==" or "<=>" or "<==>" =>
            "An implication, or indicator constraint, is not supported. Write it as an inequality.",
        ['#' or '%' or '/', ..] =>
            $"Expected {what}, not {Excerpt.Quote(Token)}. A comment begins with {(Dialect == Dialect.Opb ? '*' : '\\')}.",
        _ => $"Expected {what}, not {Excerpt.Quote(Token)}.",
    });

    public string Take()
    {
        string token = Token;
        Advance();
        return token;
    }

    /// <summary>Whether the token is this word, in any case.</summary>
    public bool Is(string word) => Token.Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool Accept(string word)
    {
        bool isThere = Is(word);
        if (isThere)
            Advance();
        return isThere;
    }

    public bool AcceptInfinity() => IsInfinity && Accept(Token);

    public string? AcceptLabel()
    {
        string? label = IsLabel ? Take() : null;
        return label is not null && Accept(":") ? label : null;
    }

    /// <summary>Reads any run of signs. Zero when there is none.</summary>
    public int AcceptSigns()
    {
        int sign = 0;
        while (Token is "+" or "-")
            sign = (sign == 0 ? 1 : sign) * (Take() == "-" ? -1 : 1);
        return sign;
    }

    public string Name()
    {
        if (!IsName)
            throw Expected("a variable");
        bool isQuoted = Dialect == Dialect.Opb && Token is ['"', _, .., '"'];
        string token = Take();
        return isQuoted ? token[1..^1] : token;
    }

    public Rational Number(int sign)
    {
        Number number = IsNumber ? Text.Number.Parse(Encoding.UTF8.GetBytes(Token), File, Offset) : throw Expected("a number");
        _numbers.Add(number);
        _numbers.Check();
        Advance();
        return sign < 0 ? -number.ToRational() : number.ToRational();
    }

    /// <summary>−1 for at most, 0 for equal, and 1 for at least. Only OPB tells &lt; from ≤, and there it is refused.</summary>
    public int Relation()
    {
        int relation = Token switch
        {
            "<=" or "=<" => -1,
            "=" or "==" => 0,
            ">=" or "=>" => 1,
            "<" or ">" when Dialect != Dialect.Opb => Token == "<" ? -1 : 1,
            _ => throw Expected("<=, = or >="),
        };
        Advance();
        return relation;
    }

    private void Advance()
    {
        ReadOnlySpan<byte> text = File.Text.Span;
        int at = _end;
        for (StartsLine = at == 0; at < text.Length;)
        {
            // In OPB an asterisk within a statement multiplies.
            bool isComment = Dialect == Dialect.Opb ? text[at] == '*' && (StartsLine || Token == ";") : text[at] == '\\';
            int skipped = isComment ? Lines.At(text, at).Length : Lines.LengthOfSpace(text, at);
            if (skipped == 0)
                break;
            StartsLine |= text[at] is (byte)'\n' or (byte)'\r';
            at += skipped;
        }

        _end = at + (at == text.Length ? 0 : LengthOfToken(text.Slice(at, Math.Min(text.Length - at, LongestToken + 1)), at));
        if (_end - at > LongestToken)
            throw File.ErrorAt(at, $"{Excerpt.Quote(text[at..])} is over the limit of {LongestToken:N0} characters.");
        (Offset, Token) = (at < text.Length ? at : Offset, Encoding.UTF8.GetString(text[at.._end]));
        if (_isSymbol && _end - at == 3)
            Token = Typeset.GetValueOrDefault(Token, Token);

        // OPB declares no variables, so a stray mark would pass for one.
        _isSymbol |= Dialect == Dialect.Opb && Token is "#" or "%" or "//" or "/" or "," or "(" or ")" or "[" or "]" or "&" or "|";
    }

    private int LengthOfToken(ReadOnlySpan<byte> text, int offset)
    {
        int symbol = Dialect == Dialect.Lp && text[0] is (byte)'[' or (byte)']' or (byte)'/' ? 1 : LengthOfSymbol(text);
        _isSymbol = symbol > 0;
        if (_isSymbol)
            return symbol;
        if (Dialect == Dialect.Opb && text[0] == '"')
        {
            int inside = text[1..].IndexOfAny("\"\r\n"u8);
            return inside >= 0 && text[1 + inside] == '"'
                ? inside + 2
                : throw File.ErrorAt(offset, "A quotation mark opens here and never closes.");
        }

        return text[0] is (>= (byte)'0' and <= (byte)'9') or (byte)'.' ? LengthOfNumber(text) : LengthOfName(text);
    }

    // The three-byte ones are −, ≠, ≤ and ≥.
    private int LengthOfSymbol(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'!', (byte)'=', ..] or [(byte)'-', (byte)'>', ..] => 2,
        [0xE2, 0x88, 0x92, ..] or [0xE2, 0x89, 0xA0 or 0xA4 or 0xA5, ..] => 3,
        [(byte)'<' or (byte)'>' or (byte)'=', ..] => text.Length - text.TrimStart("<>="u8).Length,
        _ => Symbols.Contains(text[0]) ? 1 : 0,
    };

    private bool EndsWord(ReadOnlySpan<byte> text) =>
        !char.IsAsciiLetterOrDigit((char)text[0]) && (Lines.LengthOfSpace(text, 0) > 0 || LengthOfSymbol(text) > 0);

    private int LengthOfNumber(ReadOnlySpan<byte> text)
    {
        int length = 1;
        for (; length < text.Length; length++)
        {
            ReadOnlySpan<byte> rest = text[length..];
            bool beginsName = char.IsAsciiLetter((char)rest[0]) || rest[0] is (byte)'_' or (byte)'"';
            if (rest is [(byte)'e' or (byte)'E', (byte)'+' or (byte)'-', >= (byte)'0' and <= (byte)'9', ..])
                length++;
            else if (rest is [(byte)'e' or (byte)'E', >= (byte)'0' and <= (byte)'9', ..])
                continue;
            else if (beginsName || EndsWord(rest) || (Dialect == Dialect.Lp && rest[0] is (byte)'[' or (byte)']'))
                break;
        }

        return length;
    }

    // In LP, brackets that open within a name, as in Gurobi's x[1,a-b], belong to it. Any other closes a quadratic part.
    private int LengthOfName(ReadOnlySpan<byte> text)
    {
        int length = 1;
        for (int depth = 0; length < text.Length && text[length] > ' '; length++)
        {
            if (Dialect == Dialect.Lp)
                depth += text[length] switch { (byte)'[' => 1, (byte)']' => -1, _ => 0 };
            if (depth < 0 || (depth == 0 && EndsWord(text[length..])))
                break;
        }

        return length;
    }
}
