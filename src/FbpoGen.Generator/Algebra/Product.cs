using System.Diagnostics;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Algebra;

/// <summary>A coefficient times factors on different blocks, or times one factor twice, or times one sum of squares.</summary>
internal sealed record Product(Coefficient Coefficient, IReadOnlyList<Factor> Factors)
{
    /// <summary>The multiplication that made the product a square, or null when it is none.</summary>
    public SyntaxNode? Square { get; init; }

    public bool HasOnlyForms => Factors.All(factor => factor.IsForm);

    /// <summary>Whether it is zero as it is written.</summary>
    public bool IsZero => Coefficient.Above.Any(leaf => leaf is { Kind: LeafKind.Literal, Sign: 0 });

    public IEnumerable<Leaf> Leaves => Coefficient.Leaves.Concat(Factors.SelectMany(factor => factor.Leaves));

    /// <summary>Equal keys mean equal values.</summary>
    public string Key =>
        Coefficient.Key + string.Concat(Factors.Select(factor => $"[{factor.Key}]").OrderBy(key => key, StringComparer.Ordinal));

    /// <summary>The block that the product is affine in, when it depends on no other.</summary>
    public int? OnlyBlock => Factors is [{ IsForm: true } factor] ? factor.Blocks[0] : null;

    public int Size => 1 + Coefficient.Size + Factors.Sum(factor => factor.Summands.Sum(summand => 1 + summand.Coefficient.Size));

    /// <summary>Adds products that differ only on one block. One that has no factor there counts as having the factor 1.</summary>
    public static Product Combine(IReadOnlyList<Product> products, int block)
    {
        // The result takes its other factors from the first product, and is affine in the block.
        Debug.Assert(products.All(product => product is { Square: null, HasOnlyForms: true }), "Only products of forms add up.");
        Debug.Assert(products.Select(product => product.KeyWithout(block)).Distinct().Count() == 1, "The other factors are alike.");
        Summand[] summands =
        [
            .. from product in products
               from summand in product.FactorOn(block)?.Summands ?? [new Summand(Coefficient.One, Sum: null)]
               select summand with { Coefficient = product.Coefficient.Times(summand.Coefficient) },
        ];
        Factor first = products.Select(product => product.FactorOn(block)).First(factor => factor is not null)!;
        return new Product(
            Coefficient.One,
            [.. products[0].Factors.Where(factor => factor.Blocks[0] != block), first with { Summands = summands }]);
    }

    /// <summary>The two side by side, whatever blocks they share.</summary>
    public Product Times(Product other) =>
        new(Coefficient.Times(other.Coefficient), [.. Factors, .. other.Factors]) { Square = Square ?? other.Square };

    public Factor? FactorOn(int block) => Factors.FirstOrDefault(factor => factor.Blocks.Contains(block));

    public Product At(int repetition) =>
        this with { Coefficient = Coefficient.At(repetition), Factors = [.. Factors.Select(factor => factor.At(repetition))] };

    private string KeyWithout(int block) => new Product(Coefficient.One, [.. Factors.Where(factor => factor.Blocks[0] != block)]).Key;
}
