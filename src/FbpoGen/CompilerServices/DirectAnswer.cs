using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>What a direct solve has found, still in machine words. It becomes exact fractions only when those are read.</summary>
/// <param name="shares">Each term's share of the value, in units.</param>
/// <param name="unit">The worth of a unit.</param>
/// <param name="sense">The problem's sense.</param>
/// <param name="visits">The combinations of cells that were visited.</param>
/// <param name="elapsed">The time from the call to the answer.</param>
internal sealed class DirectAnswer(TermUnits[] shares, WordRatio unit, Sense sense, long visits, TimeSpan elapsed) : IOutcomeSource
{
    public IEnumerable<(string Term, Rational Share)> Shares => shares.Select(share => (share.Term, unit.Times(share.Units)));

    public Outcome InLowestTerms()
    {
        Rational value = unit.Times(TermUnits.Total(shares));
        var statistics = new SolveStatistics
        {
            Elapsed = elapsed,
            Method = SolveMethod.Enumerate,
            UsedGeneratedSolver = true,
            UsedDirectSolver = true,
            Nodes = visits,
        };
        return new Outcome(Chosen: [], value, value, sense, StopReason.Completed, statistics);
    }
}

/// <summary>A term's value, as a whole number of some unit.</summary>
internal record struct TermUnits(string Term, Int128 Units)
{
    public static Int128 Total(TermUnits[] shares)
    {
        Int128 total = 0;
        foreach (TermUnits share in shares)
            total += share.Units;
        return total;
    }
}
