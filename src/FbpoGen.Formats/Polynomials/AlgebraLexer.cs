using System.Text;
using FbpoGen.Formats.Text;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>The tokens of OPB and PIP, which write sums of products in much the same way.</summary>
internal sealed class AlgebraLexer
{
    private const int HighestPower = 64, LongestToken = 2 * InputLimits.Digits;

    private readonly InputFile _file;
    private readonly byte _comment;
    private readonly LongNumbers _numbers;
    private int _end;

    /// <param name="file">The file.</param>
    /// <param name="comment">Starts a comment: a backslash anywhere, or an asterisk at the start of a line or a statement.</param>
    public AlgebraLexer(InputFile file, char comment)
    {
        (_file, _comment, _numbers) = (file, (byte)comment, new LongNumbers(file));
        Advance();
    }

    /// <summary>The current token, which is empty at the end of the file.</summary>
    public string Token { get; private set; } = ";";

    /// <summary>Whether &lt; and &gt; stand for ≤ and ≥, as they do in PIP. Otherwise they are refused.</summary>
    public bool HasShortRelations { get; init; }

    public int Offset { get; private set; }

    public bool StartsLine { get; private set; }

    public bool IsNumber => Token is [(>= '0' and <= '9') or '.', ..];

    public bool IsName => Token.Length > 0 && !IsNumber && !Symbols.Contains((byte)Math.Min(Token[0], (char)255));

    /// <summary>Whether the token is a name with a colon after it.</summary>
    public bool IsLabel => (IsName || IsNumber) && _file.Text.Span[_end..].TrimStart(" \t"u8) is [(byte)':', ..];

    private static ReadOnlySpan<byte> Symbols => "+-*^~:;<>=\\"u8;

    public InputException Expected(string what) =>
        _file.ErrorAt(Offset, Token.Length == 0
            ? $"The file ends where {what} is expected."
            : $"Expected {what}, not {InputException.Quote(Token)}.");

    public string Take()
    {
        string token = Token;
        Advance();
        return token;
    }

    public bool Accept(string token) => Token == token && Take() == token;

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

    public Rational Number(int sign)
    {
        Number number = IsNumber ? Text.Number.Parse(Encoding.UTF8.GetBytes(Token), _file, Offset) : throw Expected("a number");
        _numbers.Add(number);
        _numbers.Check();
        Advance();
        return sign < 0 ? -number.ToRational() : number.ToRational();
    }

    /// <summary>−1 for at most, 0 for equal, and 1 for at least.</summary>
    public int Relation()
    {
        int relation = Token switch
        {
            "<=" or "=<" => -1,
            "=" or "==" => 0,
            ">=" or "=>" => 1,
            "<" or ">" when HasShortRelations => Token == "<" ? -1 : 1,
            _ => throw Expected("<=, = or >="),
        };
        Advance();
        return relation;
    }

    /// <summary>Reads a sum of products, up to the first token that cannot go on with it.</summary>
    public List<Product> Sum(Func<bool> isKeyword)
    {
        List<Product> products = [];
        while (AcceptSigns() is var sign && (sign != 0 || (IsNumber && !IsLabel) || (products.Count == 0 && IsVariable())))
        {
            if (!IsNumber && !IsVariable())
                throw Expected("a number or a variable");
            var product = new Product(IsNumber ? Number(sign) : sign < 0 ? -1 : 1, []);
            products.Add(product);
            while (Accept("*") || IsVariable())
            {
                (bool isNegated, string name) = (Accept("~"), IsName ? Take() : throw Expected("a variable"));
                int power = !Accept("^") ? 1 : int.TryParse(Token, out power) && power <= HighestPower && Accept(Token) ? power
                    : throw Expected($"a whole power, up to the limit of {HighestPower}");
                product.Literals.AddRange(Enumerable.Repeat((name, isNegated), power));
                if (product.Literals.Count > InputLimits.Degree)
                    throw _file.ErrorAt(Offset, $"A product is over the limit of {InputLimits.Degree:N0} variables.");
            }
        }

        return products;

        bool IsVariable() => Token == "~" || (IsName && !IsLabel && !isKeyword());
    }

    private void Advance()
    {
        ReadOnlySpan<byte> text = _file.Text.Span;
        int at = _end;
        for (StartsLine = at == 0; at < text.Length; at++)
        {
            if (text[at] == _comment && (_comment == '\\' || StartsLine || Token == ";"))
                at = text[at..].IndexOfAny("\r\n"u8) is >= 0 and int length ? at + length : text.Length - 1;
            else if (text[at] > ' ')
                break;
            StartsLine |= text[at] is (byte)'\n' or (byte)'\r';
        }

        _end = at + (at == text.Length ? 0 : LengthOfToken(text.Slice(at, Math.Min(text.Length - at, LongestToken + 1))));
        if (_end - at > LongestToken)
            throw _file.ErrorAt(at, $"{InputException.Quote(text[at..])} is over the limit of {LongestToken:N0} characters.");
        (Offset, Token) = (at < text.Length ? at : Offset, Encoding.UTF8.GetString(text[at.._end]));
    }

    private static int LengthOfToken(ReadOnlySpan<byte> text)
    {
        if (Symbols.Contains(text[0]))
            return text is [(byte)'<' or (byte)'>' or (byte)'=', (byte)'<' or (byte)'>' or (byte)'=', ..] ? 2 : 1;
        bool isNumber = text[0] is (>= (byte)'0' and <= (byte)'9') or (byte)'.';
        int length = 1;
        for (; length < text.Length && text[length] > ' '; length++)
        {
            if (isNumber && text[length..] is [(byte)'e' or (byte)'E', (byte)'+' or (byte)'-', >= (byte)'0' and <= (byte)'9', ..])
                length++;
            else if (isNumber && text[length..] is [(byte)'e' or (byte)'E', >= (byte)'0' and <= (byte)'9', ..])
                continue;
            else if (Symbols.Contains(text[length])
                || (isNumber && (char.IsAsciiLetter((char)text[length]) || text[length] == '_')))
                break;
        }

        return length;
    }
}

/// <summary>A coefficient times variables, of which a negated one stands for 1 − x.</summary>
internal sealed record Product(Rational Coefficient, List<(string Name, bool IsNegated)> Literals);

/// <summary>A sum of products, in a relation to zero that is −1 for at most, 0 for equal and 1 for at least.</summary>
internal sealed record Comparison(string Name, int Offset, List<Product> Products, int Relation)
{
    /// <summary>The constraint as part of a sentence.</summary>
    public string Phrase { get; init; } = Name;

    public static Comparison Read(AlgebraLexer tokens, int number, Func<bool> isKeyword)
    {
        int offset = tokens.Offset;
        string? label = tokens.AcceptLabel();
        List<Product> products = tokens.Sum(isKeyword);
        int relation = tokens.Relation();
        return new Comparison(
            label ?? $"{number}", offset, [.. products, new Product(-tokens.Number(tokens.AcceptSigns()), [])], relation)
        {
            Phrase = label is null ? $"constraint {number}" : $"constraint {InputException.Quote(label)}",
        };
    }
}
