using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>A part with one block is linear, so it needs no search.</summary>
internal static class LoneBlock
{
    /// <summary>The nominal cost of <see cref="Solve"/>. Under limits, most of it is the sorting of exact gains.</summary>
    public static long Work(IntegerProblem problem) =>
        problem.Blocks[0].Size * (problem.Blocks[0].Limits is null ? 10L : 200L);

    public static Candidate Solve(IntegerProblem problem)
    {
        var gains = IntegerVector.Combine(
            [.. problem.Terms.Select(term => term.Factors[0]!.Weights)], [.. problem.Terms.Select(term => term.Coefficient)]);
        BigInteger[] exact = Array.ConvertAll(Indices.Below(gains.Length), item => gains[item]);
        ulong[] selection = Bits.Of(gains.Length, Greedy.Choose(problem.Blocks[0].Limits, exact));
        return new Candidate(problem.Evaluate([selection]), [selection]);
    }
}
