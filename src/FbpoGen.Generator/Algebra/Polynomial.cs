using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Algebra;

/// <summary>A sum of products. What depends on a single block stays one affine factor, and is never multiplied out.</summary>
internal sealed class Polynomial(IReadOnlyList<Product> products)
{
    public IReadOnlyList<Product> Products => products;

    public int Size => products.Sum(product => product.Size);

    public static Polynomial Of(Coefficient constant) => new([new Product(constant, [])]);

    public static Polynomial Of(Leaf sum, IReadOnlyList<int> blocks, SyntaxNode origin) =>
        new([new Product(Coefficient.One, [new Factor(blocks, [new Summand(Coefficient.One, sum)], origin)])]);

    public Polynomial Times(Coefficient scale) =>
        new([.. products.Select(product => product with { Coefficient = product.Coefficient.Times(scale) })]);

    /// <summary>The same polynomial, with diagnostics about its factors pointing at a local that holds it.</summary>
    public Polynomial SeenAt(SyntaxNode origin) => new(
    [
        .. from product in products
           select product with { Factors = [.. product.Factors.Select(factor => factor with { Origin = origin })] },
    ]);

    public Polynomial Plus(Polynomial other)
    {
        Product[] all = [.. products, .. other.Products];

        // A constant only shifts an affine factor, so the first one takes them all.
        int? first = all.Select(product => product.OnlyBlock).FirstOrDefault(block => block is not null);
        return new(
        [
            .. all.Select((product, index) => (product, Group: (product.Factors.Count == 0 ? first : product.OnlyBlock) ?? ~index))
                .GroupBy(entry => entry.Group, entry => entry.product)
                .Select(group => group.Count() == 1 ? group.First() : Product.Combine([.. group], group.Key)),
        ]);
    }

    /// <summary>Multiplies out. Gives null, and the two factors at fault, when a product would have two on one block.</summary>
    public Polynomial? Times(Polynomial other, SyntaxNode multiplication, out (Factor First, Factor Second) conflict)
    {
        conflict = default;
        List<Product> result = [];
        foreach (Product left in products)
        {
            foreach (Product right in other.Products)
            {
                var product = new Product(left.Coefficient.Times(right.Coefficient), [.. left.Factors, .. right.Factors]);
                if (SharingABlock(product.Factors) is { } pair)
                {
                    if (product is not { Factors.Count: 2, HasTable: false } || pair.First.Key != pair.Second.Key)
                    {
                        conflict = pair;
                        return null;
                    }

                    product = product with { Square = left.Square ?? right.Square ?? multiplication };
                }

                result.Add(product);
            }
        }

        return new(result);
    }

    private static (Factor First, Factor Second)? SharingABlock(IReadOnlyList<Factor> factors)
    {
        Dictionary<int, Factor> seen = [];
        foreach (Factor factor in factors)
        {
            foreach (int block in factor.Blocks)
            {
                if (seen.TryGetValue(block, out Factor? first))
                    return (first, factor);
                seen[block] = factor;
            }
        }

        return null;
    }
}
