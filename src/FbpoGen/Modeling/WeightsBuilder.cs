using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>Collects exact numbers of mixed kinds, without an allocation for each of the common ones.</summary>
internal sealed class WeightsBuilder(int capacity = 0)
{
    // Entry k is _mantissas[k] × 2^Twos × 5^Fives, unless it is in _others. _powers stops at the last entry that needs it.
    private readonly List<long> _mantissas = new(capacity);
    private readonly List<(short Twos, short Fives)> _powers = [];
    private readonly List<(int Index, Rational Value)> _others = [];
    private int _leastTwos;
    private int _leastFives;

    public int Count => _mantissas.Count;

    public void Add(long value) => _mantissas.Add(value);

    public void Add(double value)
    {
        (long mantissa, int exponent) = Exact.Decompose(value);
        Add(mantissa, (short)exponent, 0);
    }

    public void Add(decimal value)
    {
        (Int128 mantissa, int scale) = Exact.Decompose(value);
        if (Int128.Abs(mantissa) <= long.MaxValue)
            AddScientific((long)mantissa, (short)-scale);
        else
            Add(Exact.FromDecimal(value));
    }

    public void Add(BigInteger value) => Add(new Rational(value, 1));

    public void Add(Rational value)
    {
        value = Exact.Checked(value, nameof(value));
        bool fits = value.Denominator.IsOne && value.Numerator.GetBitLength() < 64;
        if (!fits)
            _others.Add((Count, value));
        Add(fits ? (long)value.Numerator : 0);
    }

    /// <summary>Adds mantissa × 10^exponent.</summary>
    public void AddScientific(long mantissa, short exponent) => Add(mantissa, exponent, exponent);

    /// <summary>Adds zeros until there are so many entries.</summary>
    public WeightsBuilder PaddedTo(int count)
    {
        while (Count < count)
            Add(0L);
        return this;
    }

    public Weights Build()
    {
        if (_powers.Count == 0 && _others.Count == 0)
            return new Weights(IntegerVector.Own(_mantissas.ToArray()), 1);

        BigInteger common = BigInteger.Pow(5, -_leastFives) << -_leastTwos, denominator = common;
        foreach ((_, Rational value) in _others)
            denominator = Exact.Lcm(denominator, value.Denominator);
        if (_others.Count == 0 && TryScaleInWords() is { } small)
            return new Weights(IntegerVector.Own(small), denominator);

        BigInteger rest = denominator / common;
        Dictionary<int, BigInteger> scales = [];
        var numerators = new BigInteger[Count];
        for (int k = 0; k < Count; k++)
        {
            (int twos, int fives) = ScaledPowers(k);
            if (!scales.TryGetValue(fives, out BigInteger scale))
                scales[fives] = scale = BigInteger.Pow(5, fives) * rest;
            numerators[k] = (_mantissas[k] * scale) << twos;
        }

        foreach ((int index, Rational value) in _others)
            numerators[index] = value.Numerator * (denominator / value.Denominator);
        return new Weights(IntegerVector.Own(numerators), denominator);
    }

    private void Add(long mantissa, short twos, short fives)
    {
        if (mantissa != 0 && (twos != 0 || fives != 0))
        {
            while (_powers.Count < Count)
                _powers.Add(default);
            _powers.Add((twos, fives));
            _leastTwos = Math.Min(_leastTwos, twos);
            _leastFives = Math.Min(_leastFives, fives);
        }

        _mantissas.Add(mantissa);
    }

    private (int Twos, int Fives) ScaledPowers(int index)
    {
        (short twos, short fives) = index < _powers.Count ? _powers[index] : default;
        return (twos - _leastTwos, fives - _leastFives);
    }

    private long[]? TryScaleInWords()
    {
        const long Largest = long.MaxValue / 5;
        long[] numerators = new long[Count];
        for (int k = 0; k < numerators.Length; k++)
        {
            long value = _mantissas[k];
            if (value == 0)
                continue;
            (int twos, int fives) = ScaledPowers(k);
            for (; fives > 0 && value is < Largest and > -Largest; fives--)
                value *= 5;
            if (fives > 0 || twos > IntegerVector.SmallBits || value << twos >> twos != value)
                return null;
            numerators[k] = value << twos;
        }

        return numerators;
    }
}
