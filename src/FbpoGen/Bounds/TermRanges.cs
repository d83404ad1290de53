using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Bounds;

/// <summary>The sum of the terms' largest values, from the exact range that each factor has within its block's limits.</summary>
internal sealed class TermRanges(IntegerProblem problem) : IBound
{
    private const int DoubleBits = 53;

    public double Work { get; } = 20.0 * problem.Terms.Length * problem.Blocks.Sum(block => block.Limits is null ? 10L : block.Size);

    public void Prove(Candidate best, StopSignal stop, Action<Candidate, BigInteger> report) => report(best, Find(stop));

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public BigInteger Find(StopSignal stop)
    {
        Dictionary<(int, IntegerForm), (BigInteger, BigInteger)> known = [];
        (BigInteger Least, BigInteger Most) RangeOf(IntegerForm? form, int block) =>
            form is null ? (1, 1)
            : problem.Blocks[block].Limits is not { } limits ? (form.Least, form.Most)
            : known.TryGetValue((block, form), out (BigInteger, BigInteger) range) ? range
            : known[(block, form)] = (Extreme(form, limits, sign: -1), Extreme(form, limits, sign: 1));

        BigInteger sum = 0;
        foreach (IntegerTerm term in problem.Terms)
        {
            stop.ThrowIfSet();
            (BigInteger Least, BigInteger Most) coefficient = (term.Coefficient, term.Coefficient);
            sum += term.Factors.Select(RangeOf).Aggregate(coefficient, IntegerForm.Times).Most;
        }

        return sum;
    }

    private static BigInteger Extreme(IntegerForm form, GroupLimits limits, int sign)
    {
        IntegerVector weights = form.Weights;
        if (weights.BitLength > DoubleBits)
            return form.Constant + weights.Sum(
                Greedy.Choose(limits, [.. Indices.Below(weights.Length).Select(k => sign * weights[k])]));
        double[] gains = new double[weights.Length];
        for (int k = 0; k < gains.Length; k++)
            gains[k] = sign * weights.Small[k];
        return form.Constant + weights.Sum(new Greedy(limits).Choose(gains));
    }
}
