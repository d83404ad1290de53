using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>
/// Peels off a table's modes, the shortest first. The slices along a mode are written in terms of a basis among them,
/// which gives one factor per basis slice, and each basis slice is then factored in turn.
/// </summary>
internal sealed class TableFactoring(IReadOnlyList<Block> blocks, Rational scale)
{
    private const int HighestRank = 24;

    // A basis that saves less than half of the slices is worth its long coefficients only up to this rank.
    private const int AlwaysUsefulRank = 8;

    private readonly Dictionary<(int Mode, int Index), Factor> _units = [];
    private readonly Factor[] _factors = new Factor[blocks.Count];
    private readonly List<Term> _terms = [];

    /// <summary>
    /// Terms whose sum is Σ entry(k₁, …, kₛ) · x¹[k₁] ⋯ xˢ[kₛ], exactly. A matrix of low rank r gives r terms. Any other
    /// table gives at most one term per fibre along its longest mode.
    /// </summary>
    /// <param name="blocks">One block per mode of the table, all different.</param>
    /// <param name="entries">The table in row-major order: the last block's index changes fastest.</param>
    public static List<Term> ToTerms(IReadOnlyList<Block> blocks, Weights entries) =>
        new TableFactoring(blocks, Exact.Ratio(1, entries.Denominator)).Run(entries.Numerators);

    /// <summary>The factor that is just one variable.</summary>
    public static Factor Unit(Block block, int index)
    {
        long[] weights = new long[block.Size];
        weights[index] = 1;
        return new Factor(block, new Weights(IntegerVector.Own(weights), 1));
    }

    private List<Term> Run(IntegerVector entries)
    {
        if (entries.IsZero)
            return [];
        if (blocks.Count == 0)
            return [new Term(scale * entries[0])];
        Peel(entries, [.. Enumerable.Range(0, blocks.Count)]);
        return _terms;
    }

    private void Peel(IntegerVector entries, int[] modes)
    {
        if (modes is [int last])
        {
            _factors[last] = new Factor(blocks[last], new Weights(entries, 1));
            _terms.Add(new Term(scale, _factors));
            return;
        }

        int mode = modes.MinBy(j => blocks[j].Size);
        var unfolding = new Unfolding(Array.ConvertAll(modes, j => blocks[j].Size), Array.IndexOf(modes, mode));
        IntegerVector[] slices = unfolding.Slices(entries);
        int[] rest = Array.FindAll(modes, j => j != mode);
        foreach ((Factor factor, IntegerVector slice) in ByBasis(mode, slices) ?? ByUnits(mode, slices))
        {
            _factors[mode] = factor;
            Peel(slice, rest);
        }
    }

    private List<(Factor, IntegerVector)>? ByBasis(int mode, IntegerVector[] slices)
    {
        int highest = Math.Min(Math.Clamp(slices.Length / 2, AlwaysUsefulRank, HighestRank), slices.Length - 1);
        var basis = new ExactBasis();
        var combinations = new Combination[slices.Length];
        for (int k = 0; k < slices.Length; k++)
        {
            combinations[k] = basis.Add(slices[k]);
            if (basis.Rank > highest)
                return null;
        }

        BigInteger denominator = combinations.Aggregate(BigInteger.One, (lcm, next) => Exact.Lcm(lcm, next.Denominator));
        List<(Factor, IntegerVector)> parts = [];
        for (int i = 0; i < basis.Rank; i++)
        {
            BigInteger[] weights = Array.ConvertAll(combinations, next => next[i] * (denominator / next.Denominator));
            parts.Add((new Factor(blocks[mode], new Weights(IntegerVector.Own(weights), denominator)), basis.Vectors[i]));
        }

        return parts;
    }

    private List<(Factor, IntegerVector)> ByUnits(int mode, IntegerVector[] slices) =>
        [.. Enumerable.Range(0, slices.Length).Where(k => !slices[k].IsZero).Select(k => (SharedUnit(mode, k), slices[k]))];

    private Factor SharedUnit(int mode, int index) =>
        _units.TryGetValue((mode, index), out Factor? unit) ? unit : _units[(mode, index)] = Unit(blocks[mode], index);
}
