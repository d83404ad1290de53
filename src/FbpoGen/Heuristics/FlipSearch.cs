using System.Runtime.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// A climb and a tabu walk on an explicit polynomial, by single flips in floating point. A flip may break a limit if the next one
/// mends it, which is how two variables swap.
/// </summary>
internal sealed class FlipSearch : IHeuristic
{
    private const int MostSweeps = 20;

    private readonly PolynomialPart _part;
    private readonly double[] _coefficients;
    private readonly int[][] _monomialsAt;
    private readonly int[][] _limitsAt;
    private readonly ulong[] _chosen;

    // Per monomial, its variables at 0; per limit, its variables at 1; per variable, the value at 1 less the value at 0.
    private readonly int[] _zeros;
    private readonly int[] _counts;
    private readonly double[] _slopes;
    private SplitMix _random = new(1);
    private double _value;
    private int _broken;

    public FlipSearch(PolynomialPart part)
    {
        _part = part;
        _coefficients = Array.ConvertAll(part.Monomials, monomial => Exact.ToDouble(monomial.Coefficient, part.Magnitude, 0));
        _monomialsAt = part.Incidence(part.Monomials.Select(monomial => monomial.Indices));
        _limitsAt = part.Incidence(part.Limits.Select(limit => limit.Variables));
        _zeros = Array.ConvertAll(part.Monomials, monomial => monomial.Indices.Length);
        (_chosen, _counts, _slopes) = (Bits.Empty(part.Size), new int[part.Limits.Length], new double[part.Size]);
        _broken = part.Limits.Count(limit => !limit.Range.Contains(0));
        for (int m = 0; m < _zeros.Length; m++)
            _slopes[part.Monomials[m].Indices[0]] += _zeros[m] == 1 ? _coefficients[m] : 0;
    }

    public static GuessWork Work => new(Least: 1, Ample: 100_000_000) { Lasting = 500_000_000 };

    public Candidate Improve(Candidate best, long work, StopSignal stop)
    {
        ulong[] found = Run(best.Selections[0], work, stop);
        return best.OrBetter(new Candidate(_part.Evaluate(found), [found]));
    }

    private ulong[] Run(ulong[] start, long work, StopSignal stop)
    {
        for (int k = 0; k < _part.Size; k++)
        {
            if (Bits.Get(start, k) != Bits.Get(_chosen, k))
                Flip(k);
        }

        // A whole sweep that takes each gain costs about as much as finding one best flip.
        var meter = new WorkMeter(stop);
        Climb.InTurns(_part.Size, MostSweeps, TryGain, () => meter.Spend(10));
        return Wander(work, stop);
    }

    private bool TryGain(int variable)
    {
        int change = Bits.Get(_chosen, variable) ? -1 : 1;
        bool gains = change * _slopes[variable] > 0 && BrokenAfter(variable, change) == 0;
        if (gains)
            Flip(variable);
        return gains;
    }

    // Returns the best selection on the way.
    private ulong[] Wander(long work, StopSignal stop)
    {
        (ulong[] best, double bestValue, int last) = ([.. _chosen], _value, 0);
        int? TakeBestFlip(TabuWalk walk)
        {
            if (stop.IsSet)
                return null;

            // If no flip mends a broken limit, the one that broke it is taken back.
            last = BestFlip(walk) ?? last;
            Flip(last);
            if (_broken == 0 && _value > bestValue)
            {
                bestValue = _value;
                _chosen.CopyTo(best, 0);
            }

            return last;
        }

        double size = _part.Size, flipWork = size + 4 * _zeros.Length / size;
        new TabuWalk(_part.Size).Run((long)Math.Ceiling(Math.Min(4 * size * size, work / flipWork)), TakeBestFlip, ref _random);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? BestFlip(TabuWalk walk)
    {
        (int? best, double bestGain) = (null, double.NegativeInfinity);
        for (int k = 0; k < _slopes.Length; k++)
        {
            int change = Bits.Get(_chosen, k) ? -1 : 1;
            double gain = change * _slopes[k];
            if (gain > bestGain && !walk.IsTabu(k) && (_broken == 0 || BrokenAfter(k, change) == 0))
                (best, bestGain) = (k, gain);
        }

        return best;
    }

    private int BrokenAfter(int variable, int change)
    {
        int broken = _broken;
        foreach (int l in _limitsAt[variable])
            broken += Breaks(l, _counts[l] + change) - Breaks(l, _counts[l]);
        return broken;
    }

    private int Breaks(int limit, int count) => _part.Limits[limit].Range.Contains(count) ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flip(int variable)
    {
        int change = Bits.Get(_chosen, variable) ? -1 : 1;
        (_value, _broken) = (_value + change * _slopes[variable], BrokenAfter(variable, change));
        Bits.Flip(_chosen, variable);
        foreach (int l in _limitsAt[variable])
            _counts[l] += change;
        foreach (int m in _monomialsAt[variable])
        {
            _zeros[m] -= change;
            int otherZeros = _zeros[m] - (change < 0 ? 1 : 0);
            if (otherZeros > 1)
                continue;
            foreach (int k in _part.Monomials[m].Indices)
            {
                if (k != variable && (otherZeros == 0 || !Bits.Get(_chosen, k)))
                    _slopes[k] += change * _coefficients[m];
            }
        }
    }
}
