using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Bounds;

/// <summary>
/// Bounds a factorization at any rank t. Call an entry a one if it gains by a cover, and a zero if it loses. A set of ones is isolated
/// if each two of them have a zero of their own where their rows and columns cross. A component that covers q of the set then covers
/// at least q − 1 of those zeros. So a set of s ones forces s − t errors, and sets that share no entry add up. A tensor is taken as
/// the matrix whose rows are its first mode, in which its components are still submatrices.
/// </summary>
/// <param name="model">The factorization.</param>
/// <param name="mostGain">Its <see cref="ComponentModel.MostGain"/>.</param>
internal sealed class IsolatedSets(ComponentModel model, BigInteger mostGain) : IBound
{
    private const int Samples = 201, MostMisses = 2000, MostFailures = 30, LargestSet = 200;
    private const long MostTests = 20_000_000;

    private readonly int _columns = model.Table.Entries.Count / model.Table.Shape[0];
    private readonly List<(int Row, int Column)> _set = [];
    private readonly List<int> _zeros = [];

    // The zeros that no set has taken.
    private bool[] _isFree = [];
    private long _tests;

    public double Work => 30.0 * model.Table.Entries.Count + Math.Min(1e8, 1000.0 * model.Table.Entries.Count);

    public void Prove(Candidate best, StopSignal stop, Action<Candidate, BigInteger> report) =>
        report(best, mostGain - ForcedLoss(stop));

    /// <summary>How far every factorization falls short of the most gain, at least. A stop leaves a smaller number.</summary>
    public BigInteger ForcedLoss(StopSignal stop)
    {
        // Only entries whose error would cost at least this much count, and each counts as just that.
        BigInteger margin = Margin();
        List<int> ones = Classify(margin, stop);
        int zeros = _isFree.Count(isFree => isFree);

        // A larger set forces more errors for each one, but fewer for each zero.
        int size = Math.Clamp(zeros / Math.Max(1, ones.Count), 2 * model.Rank + 1, LargestSet);
        long errors = 0;
        var random = new SplitMix(1);
        for (int failures = 0; failures < MostFailures && _tests < MostTests && !stop.IsSet;)
        {
            int forced = Collect(ones, size, ref random);
            (errors, failures) = (errors + forced, forced > 0 ? 0 : failures + 1);
        }

        return margin * errors;
    }

    // The gain of a cell's first cover. A one that has none loses at least that, and a zero that has any loses at least its magnitude.
    private BigInteger GainAt(int cell) =>
        model.Table.Missing?.SignAt(cell) > 0 ? 0 : 2 * model.Table.Numerators[cell] - model.Table.Entries.Denominator;

    // The lesser of the median gain of a one and the median loss of a zero, in a sample.
    private BigInteger Margin()
    {
        BigInteger[] gains = [.. Enumerable.Range(0, Samples).Select(k => GainAt(SplitMix.Sample(k, model.Table.Entries.Count)))];
        IEnumerable<BigInteger> medians =
            from gain in gains
            where !gain.IsZero
            group BigInteger.Abs(gain) by gain.Sign into kind
            select kind.Order().ElementAt((kind.Count() - 1) / 2);
        return medians.DefaultIfEmpty(1).Min();
    }

    private List<int> Classify(BigInteger margin, StopSignal stop)
    {
        List<int> ones = [];
        (_isFree, _tests) = (new bool[model.Table.Entries.Count], 0);
        var meter = new WorkMeter(stop);
        for (int cell = 0; cell < _isFree.Length && meter.Spend(20); cell++)
        {
            BigInteger gain = GainAt(cell);
            _isFree[cell] = gain <= -margin;
            if (gain >= margin)
                ones.Add(cell);
        }

        return ones;
    }

    // Takes one more set from random ones, and returns the errors that it forces. A set that forces none gives its entries back.
    private int Collect(List<int> ones, int size, ref SplitMix random)
    {
        _set.Clear();
        _zeros.Clear();
        int left = ones.Count;
        for (int misses = 0; _set.Count < size && left > 0 && misses < Math.Min(MostMisses, 3 * left);)
        {
            int place = random.NextBelow(left);
            if (!TryAdd(ones[place] / _columns, ones[place] % _columns))
            {
                misses++;
                continue;
            }

            left--;
            (ones[place], ones[left], misses) = (ones[left], ones[place], 0);
        }

        if (_set.Count <= model.Rank)
        {
            _zeros.ForEach(zero => _isFree[zero] = true);
            return 0;
        }

        ones.RemoveRange(left, _set.Count);
        return _set.Count - model.Rank;
    }

    // The crossings of two different pairs never meet: a pair in one row or column crosses at its own ones, and so is refused.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAdd(int row, int column)
    {
        foreach ((int otherRow, int otherColumn) in _set)
        {
            _tests++;
            if (!_isFree[row * _columns + otherColumn] && !_isFree[otherRow * _columns + column])
                return false;
        }

        foreach ((int otherRow, int otherColumn) in _set)
        {
            int zero = _isFree[row * _columns + otherColumn] ? row * _columns + otherColumn : otherRow * _columns + column;
            _isFree[zero] = false;
            _zeros.Add(zero);
        }

        _set.Add((row, column));
        return true;
    }
}
