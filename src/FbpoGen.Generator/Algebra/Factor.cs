using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Algebra;

/// <summary>A coefficient times a sum over a selection, or times 1 when the sum is null.</summary>
internal sealed record Summand(Coefficient Coefficient, Leaf? Sum);

/// <summary>An affine form on one block, or a table on several.</summary>
/// <param name="Origin">Where a diagnostic about the factor points.</param>
internal sealed record Factor(IReadOnlyList<int> Blocks, IReadOnlyList<Summand> Summands, SyntaxNode Origin)
{
    public bool IsTable => Blocks.Count > 1;

    /// <summary>Does not depend on the order of the summands.</summary>
    public string Key =>
        string.Concat(
            Summands.Select(summand => $"{{{summand.Coefficient.Key}*{summand.Sum?.Key}}}")
                .OrderBy(key => key, StringComparer.Ordinal));

    public Factor At(int repetition) => this with
    {
        Summands = [.. Summands.Select(summand => new Summand(summand.Coefficient.At(repetition), summand.Sum?.At(repetition)))],
    };
}
