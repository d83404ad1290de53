using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Algebra;

/// <summary>A coefficient times a sum over a selection, or times 1 when the sum is null.</summary>
internal sealed record Summand(Coefficient Coefficient, Leaf? Sum)
{
    public IEnumerable<Leaf> Leaves => Sum is null ? Coefficient.Leaves : Coefficient.Leaves.Append(Sum);
}

internal enum FactorKind
{
    /// <summary>An affine form on one block.</summary>
    Form,

    /// <summary>A number for each combination of the items of several blocks.</summary>
    Table,

    /// <summary>A sum of products or squares, whose number is known only at run time.</summary>
    Products,
}

/// <summary>A function of one or more blocks, which no other factor of its product may share.</summary>
/// <param name="Origin">Where a diagnostic about the factor points.</param>
internal sealed record Factor(FactorKind Kind, IReadOnlyList<int> Blocks, IReadOnlyList<Summand> Summands, SyntaxNode Origin)
{
    public bool IsForm => Kind == FactorKind.Form;

    /// <summary>Whether it depends on nothing but how many items are chosen.</summary>
    public bool IsCount => Summands.All(summand => summand.Sum is null or { Kind: LeafKind.Count });

    public IEnumerable<Leaf> Leaves => Summands.SelectMany(summand => summand.Leaves);

    /// <summary>Does not depend on the order of the summands.</summary>
    public string Key =>
        string.Concat(
            Summands.Select(summand => $"{{{summand.Coefficient.Key}*{summand.Sum?.Key}}}")
                .OrderBy(key => key, StringComparer.Ordinal));

    public static Factor Of(Leaf sum, FactorKind kind, IReadOnlyList<int> blocks, SyntaxNode origin) =>
        new(kind, blocks, [new Summand(Coefficient.One, sum)], origin);

    /// <summary>A product for each summand. They add up to the factor.</summary>
    public IEnumerable<Product> Split() => Summands.Select(summand =>
        new Product(summand.Coefficient, summand.Sum is { } sum ? [Of(sum, Kind, Blocks, Origin)] : []));

    public Factor At(int repetition) => this with
    {
        Summands = [.. Summands.Select(summand => new Summand(summand.Coefficient.At(repetition), summand.Sum?.At(repetition)))],
    };
}
