using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>
/// Collects exact numbers of mixed kinds, without an allocation for each of the common ones. They go straight into one column of
/// machine words over a common unit, for as long as they all fit.
/// </summary>
/// <param name="buffer">The column. It is replaced if it turns out too short, and the weights may take it over.</param>
internal sealed class WeightsBuilder(long[] buffer)
{
    // The unit is 2^_twos × 5^_fives, and neither power is positive. Entry k is _words[k] units while _powers is null.
    private long[] _words = buffer;
    private int _twos;
    private int _fives;

    // After that, entry k is _words[k] × 2^Twos × 5^Fives with powers of its own, unless it is in _others.
    private List<(short Twos, short Fives)>? _powers;
    private List<(int Index, Rational Value)>? _others;

    public WeightsBuilder(int capacity = 0)
        : this(new long[capacity])
    {
    }

    public int Count { get; private set; }

    /// <summary>The column and its unit. The unit does not fit if the entries do not.</summary>
    public (long[] Words, WordRatio Unit) Column => (_words, _powers is null ? WordRatio.Power(_twos, _fives) : default);

    /// <summary>Starts again with no entries, in another buffer.</summary>
    public WeightsBuilder Restart(long[] words)
    {
        (_words, Count, _twos, _fives, _powers, _others) = (words, 0, 0, 0, null, null);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value) => Add(value, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        (long mantissa, int exponent) = Exact.Decompose(value);
        Add(mantissa, (short)exponent, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(decimal value)
    {
        (Int128 mantissa, int scale) = Exact.Decompose(value);
        if (mantissa == (long)mantissa)
            AddScientific((long)mantissa, (short)-scale);
        else
            Add(Exact.FromDecimal(value));
    }

    public void Add(BigInteger value) => Add(new Rational(value, 1));

    public void Add(Rational value)
    {
        value = Exact.Checked(value, nameof(value));
        if (TryAddDecimalFraction(value))
            return;
        GiveUpCommonUnit();
        (_others ??= []).Add((Count, value));
        Add(0L);
    }

    /// <summary>Adds mantissa × 10^exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScientific(long mantissa, short exponent) => Add(mantissa, exponent, exponent);

    /// <summary>Adds zeros until there are so many entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WeightsBuilder PaddedTo(int count)
    {
        while (Count < count)
            AddRescaled(0, 0, 0);
        return this;
    }

    /// <summary>The weights. Nothing may be added afterwards.</summary>
    public Weights Build()
    {
        BigInteger common = BigInteger.Pow(5, -_fives) << -_twos, denominator = common;
        if (_powers is null)
            return new Weights(IntegerVector.Own(_words.Length == Count ? _words : _words[..Count]), denominator);

        foreach ((_, Rational value) in _others ?? [])
            denominator = Exact.Lcm(denominator, value.Denominator);
        BigInteger rest = denominator / common;
        Dictionary<int, BigInteger> scales = [];
        var numerators = new BigInteger[Count];
        for (int k = 0; k < Count; k++)
        {
            (int twos, int fives) = (_powers[k].Twos - _twos, _powers[k].Fives - _fives);
            if (!scales.TryGetValue(fives, out BigInteger scale))
                scales[fives] = scale = BigInteger.Pow(5, fives) * rest;
            numerators[k] = (_words[k] * scale) << twos;
        }

        foreach ((int index, Rational value) in _others ?? [])
            numerators[index] = value.Numerator * (denominator / value.Denominator);
        return new Weights(IntegerVector.Own(numerators), denominator);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(long mantissa, short twos, short fives)
    {
        if (twos == _twos && fives == _fives && _powers is null && (uint)Count < (uint)_words.Length)
            _words[Count++] = mantissa;
        else
            AddRescaled(mantissa, twos, fives);
    }

    private void AddRescaled(long mantissa, short twos, short fives)
    {
        if (Count == _words.Length)
            Array.Resize(ref _words, (int)Math.Clamp(2L * Count, 4, Array.MaxLength));
        if (mantissa == 0)
            (twos, fives) = (0, 0);
        if (twos < _twos || fives < _fives)
            Refine(Math.Min(twos, _twos), Math.Min(fives, _fives));
        if (_powers is null && Words.TryScale(mantissa, twos - _twos, fives - _fives, out long scaled))
        {
            _words[Count++] = scaled;
            return;
        }

        GiveUpCommonUnit().Add((twos, fives));
        _words[Count++] = mantissa;
    }

    // Each finer unit at least doubles an entry that is not zero, so the column is rewritten at most 64 times.
    private void Refine(int twos, int fives)
    {
        if (_powers is null && !TryScaleAll(_twos - twos, _fives - fives))
            GiveUpCommonUnit();
        (_twos, _fives) = (twos, fives);
    }

    private bool TryScaleAll(int twos, int fives)
    {
        Span<long> words = _words.AsSpan(0, Count);
        ulong largest = 0;
        foreach (long word in words)
            largest = Math.Max(largest, Words.Magnitude(word));
        if (largest == 0)
            return true;
        if (largest > long.MaxValue || !Words.TryScale((long)largest, twos, fives, out _))
            return false;
        long factor = Words.PowersOfFive[fives] << twos;
        foreach (ref long word in words)
            word *= factor;
        return true;
    }

    private List<(short Twos, short Fives)> GiveUpCommonUnit() =>
        _powers ??= [.. Enumerable.Repeat(((short)_twos, (short)_fives), Count)];

    // A fraction whose denominator is made of twos and fives is an entry like any decimal.
    private bool TryAddDecimalFraction(Rational value)
    {
        if (value.Numerator.GetBitLength() > 63 || value.Denominator.GetBitLength() > 63)
            return false;
        int twos = BitOperations.TrailingZeroCount((long)value.Denominator);
        int fives = Words.PowersOfFive.IndexOf((long)value.Denominator >> twos);
        if (fives >= 0)
            Add((long)value.Numerator, (short)-twos, (short)-fives);
        return fives >= 0;
    }
}
