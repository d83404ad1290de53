using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>A coefficient times variables, of which a negated one stands for 1 − x.</summary>
internal sealed record Product(Rational Coefficient, List<(string Name, bool IsNegated)> Literals);

/// <summary>A sum of products, in a relation to zero that is −1 for at most, 0 for equal and 1 for at least.</summary>
internal sealed record Comparison(string Name, int Offset, List<Product> Products, int Relation)
{
    /// <summary>The constraint as part of a sentence.</summary>
    public string Phrase { get; init; } = Name;

    /// <summary>One that nothing meets: 1 ≤ 0.</summary>
    public static Comparison Impossible(string name, int offset) => new(name, offset, [new Product(1, [])], -1);
}
