using System.Runtime.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Looks for a good incumbent by single flips, in floating point. A flip may break a limit if the next one mends
/// it, which is how two variables swap.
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
    private readonly Random _random = new(1);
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
        _broken = part.Limits.Count(limit => limit.AtLeast > 0);
        for (int m = 0; m < _zeros.Length; m++)
            _slopes[part.Monomials[m].Indices[0]] += _zeros[m] == 1 ? _coefficients[m] : 0;
    }

    public static GuessWork Work => new(Least: 1, Ample: 100_000_000) { Lasting = 500_000_000 };

    public Candidate Improve(Candidate best, long work, StopSignal stop)
    {
        ulong[] found = Run(best.Selections[0], work, stop);
        return _part.Evaluate(found) is var value && value > best.Value ? new Candidate(value, [found]) : best;
    }

    private ulong[] Run(ulong[] start, long work, StopSignal stop)
    {
        for (int k = 0; k < _part.Size; k++)
        {
            if (Bits.Get(start, k) != Bits.Get(_chosen, k))
                Flip(k);
        }

        Climb(stop);
        int size = _part.Size;
        double steps = Math.Min(4.0 * size * size, work / (size + 4.0 * _zeros.Length / size));
        (ulong[] best, double bestValue) = ([.. _chosen], _value);
        int[] freeAt = new int[size];
        for (int step = 0, last = 0; step < steps && !stop.IsSet; step++)
        {
            last = BestFlip(freeAt, step) ?? last;
            Flip(last);
            freeAt[last] = step + 2 + size / 50 + _random.Next(Math.Min(size / 2, 20) + 1);
            if (_broken == 0 && _value > bestValue)
            {
                bestValue = _value;
                _chosen.CopyTo(best, 0);
            }
        }

        return best;
    }

    // Takes each flip that gains and breaks no limit. A whole sweep of these costs about as much as finding one best flip.
    private void Climb(StopSignal stop)
    {
        double before = double.NegativeInfinity;
        for (int sweep = 0; sweep < MostSweeps && _value > before && !stop.IsSet; sweep++)
        {
            before = _value;
            for (int k = 0; k < _slopes.Length; k++)
            {
                int change = Bits.Get(_chosen, k) ? -1 : 1;
                if (change * _slopes[k] > 0 && BrokenAfter(k, change) == 0)
                    Flip(k);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? BestFlip(int[] freeAt, int step)
    {
        (int? best, double bestGain) = (null, double.NegativeInfinity);
        for (int k = 0; k < _slopes.Length; k++)
        {
            int change = Bits.Get(_chosen, k) ? -1 : 1;
            double gain = change * _slopes[k];
            if (gain > bestGain && freeAt[k] <= step && (_broken == 0 || BrokenAfter(k, change) == 0))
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

    private int Breaks(int limit, int count) => count < _part.Limits[limit].AtLeast || count > _part.Limits[limit].AtMost ? 1 : 0;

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
