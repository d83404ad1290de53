using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>Turns tables of coefficients into terms.</summary>
public static class Terms
{
    /// <summary>
    /// Terms whose sum is Σ entry(k₁, …, kₛ) · x¹[k₁] ⋯ xˢ[kₛ], exactly. A matrix of low rank r gives r terms. Any other
    /// table gives at most one term per fibre along its longest mode.
    /// </summary>
    /// <param name="blocks">One block per mode of the table, all different.</param>
    /// <param name="entries">The table in row-major order: the last block's index changes fastest.</param>
    public static IReadOnlyList<Term> FromTable(IReadOnlyList<Block> blocks, Weights entries)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        ArgumentNullException.ThrowIfNull(entries);
        if (blocks.GroupBy(block => block).FirstOrDefault(group => group.Count() > 1) is { } twice)
            throw new ArgumentException($"Block '{twice.Key.Name}' indexes two modes of a table, which makes the problem NP-hard.");
        BigInteger size = blocks.Aggregate(BigInteger.One, (product, block) => product * block.Size);
        if (size != entries.Count)
            throw new ArgumentException($"A table over these blocks has {size} entries, but {entries.Count} are given.");
        return new TableFactoring(blocks, Exact.Ratio(1, entries.Denominator)).Run(entries.Numerators);
    }
}
