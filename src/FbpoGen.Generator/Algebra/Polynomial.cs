using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Algebra;

/// <summary>A sum of products. What depends on a single block stays one affine factor, and is never multiplied out.</summary>
internal sealed class Polynomial(IReadOnlyList<Product> products)
{
    public IReadOnlyList<Product> Products => products;

    public int Size => products.Sum(product => product.Size);

    public IEnumerable<Leaf> Leaves => products.SelectMany(product => product.Leaves);

    /// <summary>Equal keys mean equal values.</summary>
    public string Key => string.Join("+", products.Select(product => product.Key));

    public static Polynomial Of(Coefficient constant) => new([new Product(constant, [])]);

    public static Polynomial Of(Factor factor) => new([new Product(Coefficient.One, [factor])]);

    public static Polynomial Sum(IEnumerable<Product> products) => new Polynomial([]).Plus(new([.. products]));

    /// <summary>The products as they were added, before those on one block became one factor.</summary>
    public List<Product> Atoms() =>
    [
        .. products.SelectMany(product => product.OnlyBlock is null
            ? [product]
            : product.Factors[0].Split().Select(part => part with { Coefficient = product.Coefficient.Times(part.Coefficient) })),
    ];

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
                Product product = left.Times(right);
                if (SharingABlock(product.Factors) is { } pair)
                {
                    if (product is not { Factors.Count: 2, HasOnlyForms: true } || pair.First.Key != pair.Second.Key)
                    {
                        conflict = pair;
                        return null;
                    }

                    product = product with { Square = product.Square ?? multiplication };
                }
                else if (product is { Square: not null, Factors.Count: > 1 })
                {
                    // A sum of squares is one factor, and stands for two.
                    Factor squares = (left.Square is null ? right : left).Factors[0];
                    conflict = (squares, squares);
                    return null;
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
