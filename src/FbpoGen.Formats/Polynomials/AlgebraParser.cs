using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Reads the sums and the constraints of OPB, PIP and LP.</summary>
/// <param name="tokens">The file.</param>
/// <param name="isKeyword">Whether the current token begins a section.</param>
internal sealed class AlgebraParser(AlgebraLexer tokens, Func<bool> isKeyword)
{
    private const int HighestPower = 64;
    private const string OneNumber = "The right side of a constraint must be one number. Move the rest to the left.";

    /// <summary>How many constraints have been read.</summary>
    public int Count { get; private set; }

    /// <summary>Where the first asterisk stands that has a space after it, and so might have been meant to begin a comment.</summary>
    public int? SpacedAsterisk { get; private set; }

    /// <summary>Where the first ~ stands.</summary>
    public int? Negation { get; private set; }

    private bool IsVariable => tokens.Token == "~" || (tokens.IsName && !tokens.IsLabel && !isKeyword());

    private bool IsBracket => tokens is { Dialect: Dialect.Lp, Token: "[" };

    public List<Product> Objective() => Sum(halvesBrackets: true, isInBrackets: false);

    /// <summary>One comparison, or two for a range, or none where the right side is an infinity that anything meets.</summary>
    public List<Comparison> Constraint()
    {
        (int offset, bool startsLine, int number) = (tokens.Offset, tokens.StartsLine, ++Count);
        string? label = tokens.AcceptLabel();
        List<Comparison> comparisons = [];
        void Add(Comparison comparison) =>
            comparisons.Add(comparison with { Phrase = $"constraint {(label is null ? $"{number}" : Excerpt.Quote(label))}" });
        void Compare(List<Product> sum, int relation, Rational side) =>
            Add(new Comparison(label ?? $"{number}", offset, [.. sum, new Product(-side, [])], relation));

        List<Product> left = Sum(halvesBrackets: false, isInBrackets: false);

        // Without semicolons, what trails the last right side would pass for the start of this constraint.
        bool trailsLast = tokens.Dialect != Dialect.Opb && label is null && number > 1 && !startsLine;
        if (trailsLast && (isKeyword() || tokens.File.Text.Span[offset..tokens.Offset].ContainsAny("\r\n"u8)))
            throw tokens.File.ErrorAt(offset, OneNumber);
        bool isRange = tokens.Dialect != Dialect.Opb && left is [{ Literals: [] }] && HasRelation(tokens.RestOfLine);
        int relation = tokens.Relation();
        if (isRange)
        {
            Rational end = left[0].Coefficient;
            left = Sum(halvesBrackets: false, isInBrackets: false);
            Compare(left, -relation, end);
            if (!tokens.IsRelation)
                return comparisons;
            relation = tokens.Relation();
        }

        int sign = tokens.AcceptSigns();
        bool isInfinite = tokens.Dialect != Dialect.Opb && tokens.AcceptInfinity();
        if (!isInfinite)
            Compare(left, relation, Side(sign));
        else if (relation != (sign < 0 ? 1 : -1))
            Add(Comparison.Impossible(label ?? $"{number}", offset));
        return comparisons;
    }

    private static bool HasRelation(ReadOnlySpan<byte> line) =>
        line.IndexOfAny("<>=\\:"u8) is >= 0 and int at && line[at] is not ((byte)'\\' or (byte)':');

    private Rational Side(int sign) => tokens.IsName && !tokens.StartsLine
        ? throw tokens.Error(OneNumber)
        : tokens.Number(sign);

    // Up to the first token that cannot go on with it.
    private List<Product> Sum(bool halvesBrackets, bool isInBrackets)
    {
        List<Product> products = [];
        for (int sign = tokens.AcceptSigns(); sign != 0 || StartsProduct(); sign = tokens.AcceptSigns())
        {
            // In OPB a coefficient needs no sign, but two numbers in a row are one that has been split.
            bool mayLackSign = products.Count == 0 || (tokens.Dialect == Dialect.Opb && products[^1].Literals.Count > 0);
            if (sign == 0 && !mayLackSign)
                throw tokens.Error($"An operator is missing before {Excerpt.Quote(tokens.Token)}.");
            if (IsBracket && !isInBrackets)
                products.AddRange(Bracket(sign, halvesBrackets));
            else
                products.Add(Product(sign));
        }

        return products;

        bool StartsProduct() => (tokens.IsNumber && !tokens.IsLabel) || IsVariable || IsBracket;
    }

    private IEnumerable<Product> Bracket(int sign, bool mustHalve)
    {
        int offset = tokens.Offset;
        tokens.Take();
        List<Product> products = Sum(halvesBrackets: false, isInBrackets: true);
        if (!tokens.Accept("]"))
            throw tokens.Expected("']'");
        bool isHalved = tokens.Accept("/");
        if (isHalved ? !tokens.IsNumber || tokens.Number(1) != 2 : mustHalve)
            throw tokens.File.ErrorAt(offset, "In an LP file, the objective's brackets are followed by '/ 2'.");
        var scale = new Rational(sign < 0 ? -1 : 1, isHalved ? 2 : 1);
        return products.Select(product => product with { Coefficient = product.Coefficient * scale });
    }

    private Product Product(int sign)
    {
        if (!tokens.IsNumber && !IsVariable)
            throw tokens.Expected("a number or a variable");
        int unit = sign < 0 ? -1 : 1;
        var product = new Product(tokens.IsNumber ? tokens.Number(sign) : unit, []);

        // LP has no product without an asterisk.
        while (AcceptAsterisk() || (IsVariable && (tokens.Dialect != Dialect.Lp || product.Literals.Count == 0)))
        {
            Negation ??= tokens.Token == "~" ? tokens.Offset : null;
            (bool isNegated, string name) = (tokens.Accept("~"), tokens.Name());
            product.Literals.AddRange(Enumerable.Repeat((name, isNegated), tokens.Accept("^") ? Power() : 1));
            if (product.Literals.Count > InputLimits.Degree)
                throw tokens.Error($"A product is over the limit of {InputLimits.Degree:N0} variables.");
        }

        return product;
    }

    private bool AcceptAsterisk()
    {
        if (tokens.Token == "*" && tokens.File.Text.Span[(tokens.Offset + 1)..] is [<= (byte)' ', ..])
            SpacedAsterisk ??= tokens.Offset;
        return tokens.Accept("*");
    }

    private int Power() => int.TryParse(tokens.Token, out int power) && power <= HighestPower && tokens.Accept(tokens.Token)
        ? power
        : throw tokens.Expected($"a whole power, up to the limit of {HighestPower}");
}
