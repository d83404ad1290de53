using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>
/// The exact range that each form of a problem has within its block's limits, and what that says about the terms. One instance
/// serves one thread. Each member throws <see cref="OperationCanceledException"/> if the solve is stopped.
/// </summary>
internal sealed class FormRanges(IntegerProblem problem, StopSignal stop)
{
    private const int DoubleBits = 53;

    private readonly LimitedBlock?[] _limited = new LimitedBlock?[problem.Blocks.Length];

    /// <summary>The sum of the terms' largest values.</summary>
    public BigInteger Bound() => Range().Most;

    /// <summary>The sum of the terms' ranges.</summary>
    public (BigInteger Least, BigInteger Most) Range()
    {
        BigInteger least = 0, most = 0;
        int[] blocks = Indices.Below(problem.Blocks.Length);
        foreach (IntegerTerm term in problem.Terms)
        {
            (BigInteger low, BigInteger high) = OfProduct(term.Coefficient, term, blocks);
            (least, most) = (least + low, most + high);
        }

        return (least, most);
    }

    /// <summary>The range of a number times a term's factors on some blocks.</summary>
    public (BigInteger Least, BigInteger Most) OfProduct(BigInteger scale, IntegerTerm term, ReadOnlySpan<int> blocks)
    {
        (BigInteger, BigInteger) range = (scale, scale);
        foreach (int block in blocks)
        {
            if (term.Factors[block] is { } form)
                range = IntegerForm.Times(range, Of(form, block));
        }

        return range;
    }

    private (BigInteger Least, BigInteger Most) Of(IntegerForm form, int block)
    {
        if (problem.Blocks[block].Limits is not { } limits)
            return (form.Least, form.Most);
        stop.ThrowIfSet();
        return (_limited[block] ??= new LimitedBlock(limits)).RangeOf(form);
    }

    private sealed class LimitedBlock(GroupLimits limits)
    {
        private readonly Dictionary<IntegerForm, BigInteger[]> _known = [];
        private readonly Greedy _greedy = new(limits);
        private readonly double[] _gains = new double[limits.GroupOf.Length];

        public (BigInteger Least, BigInteger Most) RangeOf(IntegerForm form)
        {
            if (!_known.TryGetValue(form, out BigInteger[]? ends))
                _known[form] = ends = [form.Constant + Extreme(form.Weights, -1), form.Constant + Extreme(form.Weights, 1)];
            return (ends[0], ends[1]);
        }

        private BigInteger Extreme(IntegerVector weights, int sign)
        {
            for (int item = 0; item < _gains.Length; item++)
                _gains[item] = sign * (weights.IsSmall ? weights.Small[item] : (double)weights[item]);
            return weights.BitLength <= DoubleBits ? weights.Sum(_greedy.Choose(_gains)) : ExtremeFromRoundedGains(weights, sign);
        }

        // Rounding keeps the order and the signs, though it makes new ties. So the items that it decides are decided rightly, and
        // only those at the thresholds need to be compared exactly.
        private BigInteger ExtremeFromRoundedGains(IntegerVector weights, int sign)
        {
            sbyte[] spins = new sbyte[_gains.Length];
            Greedy.Decide(limits, _gains, _gains, spins);
            (ulong[] chosen, int[] tied) = Fixing.Of(spins);
            if (tied is [])
                return weights.Sum(chosen);
            int[] best = Greedy.Choose(limits.Given(chosen, tied), Array.ConvertAll(tied, item => sign * weights[item]));
            return weights.Sum(chosen) + weights.Sum(Array.ConvertAll(best, k => tied[k]));
        }
    }
}
