using System.Runtime.CompilerServices;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Simulated annealing on a quadratic part without limits. A sweep offers each spin a flip, and takes a loss with a chance that falls
/// with the temperature. Each run cools from hot to frozen, and is twice as long as the last. A run goes on from one call to the next.
/// </summary>
internal sealed class Annealing : IHeuristic
{
    private const int WorkPerSpin = 6, FirstSweeps = 16, SureClimbs = 3, MostClimbs = 100;

    // Spins settle between these temperatures, which are in units of a typical field. Most of a run goes there.
    private const double Hot = 0.9, Cool = 0.15, MainShare = 0.85;

    private static readonly double[] Exponentials = Array.ConvertAll(Indices.Below(1 << 12), k => -Math.Log((k + 0.5) / (1 << 12)));

    private readonly CouplingImage _image;
    private readonly double[] _spins, _fields, _bestSpins;
    private readonly double _typicalField, _frozen;
    private SplitMix _random = new(1);
    private double _value, _bestValue = double.NegativeInfinity;
    private Candidate? _returned;

    // The work of the run, how much of that is done, and how much is still to come in all.
    private long _length, _done, _expected = long.MaxValue;

    public Annealing(CouplingImage image)
    {
        (_image, _spins, _fields, _bestSpins) = (image, new double[image.Count], new double[image.Count], new double[image.Count]);
        (_typicalField, double weakCoupling) = Scales(image);
        _frozen = Math.Min(0.3 * Cool * _typicalField, 0.3 * weakCoupling);
        _length = FirstSweeps * (WorkPerSpin * (long)image.Count + image.Entries / 4);
    }

    private double Temperature
    {
        get
        {
            double progress = (double)_done / _length, cool = Cool * _typicalField;
            return progress < MainShare
                ? double.Lerp(Hot * _typicalField, cool, progress / MainShare)
                : cool * Math.Pow(_frozen / cool, (progress - MainShare) / (1 - MainShare));
        }
    }

    public static GuessWork WorkFor(PolynomialPart part) => new(Least: 1, Ample: 100_000_000)
    {
        Lasting = Math.Clamp(20_000L * (part.Size + part.Monomials.Length), 500_000_000, 5_000_000_000),
    };

    public Candidate Improve(Candidate best, long work, StopSignal stop)
    {
        double before = _bestValue;
        if (!ReferenceEquals(best, _returned))
            ClimbFrom(best.Selections[0], stop);
        for (long spent = 0; spent < work && !stop.IsSet;)
        {
            long sweep = Sweep(Temperature);
            (spent, _done, _expected) = (spent + sweep, _done + sweep, _expected - sweep);
            KeepIfBest();
            if (_done >= _length)
                EndRun(stop);
        }

        if (_bestValue > before)
        {
            ulong[] found = _image.ToSelection(spin => _bestSpins[spin] > 0);
            best = best.OrBetter(new Candidate(_image.Part.Evaluate(found), [found]));
        }

        _returned = best;
        return best;
    }

    public void Expect(long work) => (_expected, _length) = (work, Math.Min(_length, _done + Math.Max(1, work)));

    // The median length of a row of C, and its lowest decile of magnitudes. The reference's couplings are fields, and do not count.
    private static (double TypicalField, double WeakCoupling) Scales(CouplingImage image)
    {
        const int Samples = 101;
        List<double> lengths = [], magnitudes = [];
        for (int sample = 0; sample < Samples; sample++)
        {
            int spin = 1 + SplitMix.Sample(sample, image.Count - 1);
            double[] row = [.. image.Weights(spin).ToArray().Where((_, k) => image.Neighbours(spin)[k] != 0)];
            lengths.Add(Doubles.Norm(row) + Rounding.LeastMass);
            magnitudes.Add(Math.Abs(row.ElementAtOrDefault(SplitMix.Sample(sample, Math.Max(1, row.Length)))) + Rounding.LeastMass);
        }

        return (lengths.Order().ElementAt(Samples / 2), magnitudes.Order().ElementAt(Samples / 10));
    }

    // A run that is under way goes on from where it was.
    private void ClimbFrom(ulong[] chosen, StopSignal stop)
    {
        double[]? paused = _done > 0 ? [.. _spins] : null;
        for (int spin = 0; spin < _spins.Length; spin++)
            _spins[spin] = spin == 0 || Bits.Get(chosen, spin - 1) ? 1 : -1;
        Measure();
        Freeze(stop);
        if (paused is null)
            return;
        paused.CopyTo(_spins, 0);
        Measure();
    }

    private void EndRun(StopSignal stop)
    {
        Freeze(stop);

        // Rounding errors build up over a run. The last run takes all the work that is left.
        Measure();
        bool isLast = _expected < 6 * _length;
        (_done, _length) = (0, isLast ? Math.Max(1, _expected) : 2 * _length);
    }

    // The first few sweeps gain the most, and cost far less than making the image did. So they go on even after a stop.
    private void Freeze(StopSignal stop)
    {
        int sweeps = 0;
        double Round()
        {
            sweeps++;
            Sweep(temperature: 0);
            return _value;
        }

        Climb.InRounds(MostClimbs, Round, () => sweeps < SureClimbs || !stop.IsSet);
        KeepIfBest();
    }

    private void KeepIfBest()
    {
        if (!(_value > _bestValue))
            return;
        _bestValue = _value;
        _spins.CopyTo(_bestSpins, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        Array.Clear(_fields);
        for (int spin = 0; spin < _spins.Length; spin++)
            Spread(spin, _spins[spin]);
        _value = Doubles.Dot(_spins, _fields);
    }

    // A flip loses 4 × spin × field, so the temperature is in units of 2 for each field, as in the Ising model. Returns the work.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Sweep(double temperature)
    {
        (double[] spins, double[] fields, double[] exponentials) = (_spins, _fields, Exponentials);
        long work = WorkPerSpin * (long)spins.Length;
        for (int spin = 0; spin < spins.Length; spin++)
        {
            double loss = 2 * spins[spin] * fields[spin];
            if (loss >= temperature * exponentials[_random.Next() >> 52])
                continue;
            _value -= 2 * loss;
            spins[spin] = -spins[spin];
            work += 2 * WorkPerSpin + Spread(spin, 2 * spins[spin]);
        }

        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Spread(int spin, double change)
    {
        ReadOnlySpan<int> neighbours = _image.Neighbours(spin);
        ReadOnlySpan<double> weights = _image.Weights(spin);
        double[] fields = _fields;
        for (int k = 0; k < neighbours.Length; k++)
            fields[neighbours[k]] += change * weights[k];
        return neighbours.Length;
    }
}
