using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>
/// Rewrites a sum of terms, exactly, as one with fewer terms and so with fewer dimensions. Nothing else looks for alike terms at run
/// time. Generated code adds up only those that the compiler has named, and they are not looked for again.
/// </summary>
internal static class TermMerger
{
    /// <summary>Exact elimination stops at this rank. No method gains from knowing a higher one.</summary>
    public const int LargestRank = 24;

    public static List<DraftTerm> Merge(IReadOnlyList<DraftTerm> terms, int blocks, StopSignal stop)
    {
        List<DraftTerm> reduced = ReduceRanks(MergeAlike(terms, blocks, stop), stop, out _);
        return reduced.TrueForAll(term => term.Degree > 2) ? reduced : MergeAlike(reduced, blocks, stop);
    }

    /// <summary>The same for terms of which no two are alike. Only their ranks are left for the data to lower.</summary>
    public static List<DraftTerm> ReduceMerged(IReadOnlyList<DraftTerm> terms, int blocks, StopSignal stop)
    {
        List<DraftTerm> reduced = ReduceRanks(terms, stop, out bool isRewritten);
        return isRewritten ? MergeAlike(reduced, blocks, stop) : reduced;
    }

    /// <summary>
    /// Merges terms that offsets have been multiplied out of. Those on the same blocks go first, so that an offset cancels before it
    /// can become the constant of a longer product's factor again.
    /// </summary>
    public static List<DraftTerm> MergeExpanded(IEnumerable<DraftTerm> terms, int blocks, StopSignal stop) =>
        Merge([.. DraftTerm.ByBlocks(terms).SelectMany(group => MergeAlike(group, blocks, stop))], blocks, stop);

    // a·b + a·c = a·(b + c). A missing factor counts as 1, except that constant terms stay apart.
    private static List<DraftTerm> MergeAlike(IEnumerable<DraftTerm> terms, int blocks, StopSignal stop)
    {
        List<DraftTerm> result = [.. terms];
        for (int block = 0; block < blocks; block++)
        {
            stop.ThrowIfSet();
            Dictionary<DraftTerm, int> places = new(result.Count, new AlikeExcept(block));
            Dictionary<int, List<DraftTerm>> alike = [];
            List<DraftTerm> leaders = new(result.Count);
            foreach (DraftTerm term in result)
            {
                if (term.Degree == 0 || places.TryAdd(term, leaders.Count))
                {
                    leaders.Add(term);
                    continue;
                }

                int leader = places[term];
                alike.TryAdd(leader, [leaders[leader]]);
                alike[leader].Add(term);
            }

            foreach ((int place, List<DraftTerm> same) in alike)
            {
                stop.ThrowIfSet();
                ScaledForm sum = ScaledForm.Sum(same.ConvertAll(term => new ScaledForm(term.Coefficient, term.Factors[block])));
                leaders[place] = (same[0] with { Coefficient = Rational.One }).With(block, sum);
            }

            leaders.RemoveAll(term => term.Coefficient.IsZero);
            result = leaders;
        }

        return result;
    }

    private static List<DraftTerm> ReduceRanks(IReadOnlyList<DraftTerm> terms, StopSignal stop, out bool isRewritten)
    {
        List<DraftTerm> reduced = [];
        isRewritten = false;
        foreach (List<DraftTerm> given in DraftTerm.ByBlocks(terms))
        {
            List<DraftTerm> products = given;
            if (given[0].Blocks() is [int first, int second])
            {
                products = ReduceRank(products, first, second, reduced, stop);
                products = ReduceRank(products, second, first, reduced, stop);
            }

            isRewritten |= products != given;
            reduced.AddRange(products);
        }

        return reduced;
    }

    // Writes the forms on one side in a basis of their own, leaving one product per basis form. What the constants
    // leave over is linear in the other side, and goes to the spill.
    private static List<DraftTerm> ReduceRank(List<DraftTerm> products, int side, int other, List<DraftTerm> spill, StopSignal stop)
    {
        var basis = new ExactBasis();
        List<DraftTerm> leaders = [];
        List<Combination> combinations = [];
        foreach (DraftTerm term in products)
        {
            stop.ThrowIfSet();
            combinations.Add(basis.Add(term.Factors[side]!.Weights));
            if (basis.Rank > LargestRank)
                return products;
            if (basis.Rank > leaders.Count)
                leaders.Add(term with { Coefficient = Rational.One });
        }

        if (basis.Rank == products.Count)
            return products;

        ScaledForm Partner(Func<int, BigInteger> share) => ScaledForm.Sum([.. products.Select((term, t) => new ScaledForm(
            Exact.Reduce(term.Coefficient * new Rational(share(t), combinations[t].Denominator)), term.Factors[other]))]);
        BigInteger LeftOver(int t) => leaders.Select((leader, i) => combinations[t][i] * leader.Factors[side]!.Constant)
            .Aggregate(products[t].Factors[side]!.Constant * combinations[t].Denominator, BigInteger.Subtract);

        List<DraftTerm> rewritten = [leaders[0].With(side, ScaledForm.One).With(other, Partner(LeftOver))];
        for (int i = 0; i < leaders.Count; i++)
        {
            stop.ThrowIfSet();
            rewritten.Add(leaders[i].With(other, Partner(t => combinations[t][i])));
        }

        rewritten.RemoveAll(term => term.Coefficient.IsZero);
        spill.AddRange(rewritten.Where(term => term.Degree < 2));
        return rewritten.FindAll(term => term.Degree == 2);
    }

    private sealed class AlikeExcept(int block) : IEqualityComparer<DraftTerm>
    {
        public bool Equals(DraftTerm? x, DraftTerm? y)
        {
            for (int j = 0; j < x!.Factors.Length; j++)
            {
                if (j != block && x.Factors[j] != y!.Factors[j])
                    return false;
            }

            return true;
        }

        public int GetHashCode(DraftTerm term) => term.HashWithout(block);
    }
}
