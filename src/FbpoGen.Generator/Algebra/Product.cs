using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Algebra;

/// <summary>A coefficient times factors on different blocks, or times one factor twice.</summary>
internal sealed record Product(Coefficient Coefficient, IReadOnlyList<Factor> Factors)
{
    /// <summary>The multiplication that made the product a square, or null when it is none.</summary>
    public SyntaxNode? Square { get; init; }

    public bool HasTable => Factors.Any(factor => factor.IsTable);

    /// <summary>The block that the product is affine in, when it depends on no other.</summary>
    public int? OnlyBlock => Factors is [{ IsTable: false } factor] ? factor.Blocks[0] : null;

    public int Size => 1 + Coefficient.Size + Factors.Sum(factor => factor.Summands.Sum(summand => 1 + summand.Coefficient.Size));

    /// <summary>Adds products that differ only on one block. One that has no factor there counts as having the factor 1.</summary>
    public static Product Combine(IReadOnlyList<Product> products, int block)
    {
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

    public Factor? FactorOn(int block) => Factors.FirstOrDefault(factor => factor.Blocks.Contains(block));

    public Product At(int repetition) =>
        this with { Coefficient = Coefficient.At(repetition), Factors = [.. Factors.Select(factor => factor.At(repetition))] };
}
