using System.Numerics;
using System.Runtime.InteropServices;

namespace FbpoGen.Numerics;

/// <summary>An immutable vector of integers of any size, held as machine words when they all fit.</summary>
internal sealed class IntegerVector : IEquatable<IntegerVector>
{
    /// <summary>Entries of up to this many bits are held as <see cref="long"/>, so that two can be added safely.</summary>
    public const int SmallBits = 62;

    private readonly long[]? _small;
    private readonly BigInteger[]? _large;

    private IntegerVector(long[]? small, BigInteger[]? large, int bits) => (_small, _large, BitLength) = (small, large, bits);

    public int Length => _small?.Length ?? _large!.Length;

    /// <summary>Every entry's magnitude is below two to this power.</summary>
    public int BitLength { get; }

    public bool IsZero => BitLength == 0;

    public bool IsSmall => _small is not null;

    /// <summary>The entries, when <see cref="IsSmall"/>.</summary>
    public ReadOnlySpan<long> Small => _small;

    public BigInteger this[int index] => _small is not null ? _small[index] : _large![index];

    /// <summary>Takes over the array, which the caller must not change afterwards.</summary>
    public static IntegerVector Own(long[] entries)
    {
        ulong all = 0;
        foreach (long entry in entries)
            all |= (ulong)((entry ^ (entry >> 63)) - (entry >> 63));
        int bits = 64 - BitOperations.LeadingZeroCount(all);
        return bits <= SmallBits ? new(entries, null, bits) : new(null, Array.ConvertAll(entries, entry => (BigInteger)entry), bits);
    }

    /// <summary>Takes over the array, which the caller must not change afterwards.</summary>
    public static IntegerVector Own(BigInteger[] entries)
    {
        int bits = 0;
        foreach (BigInteger entry in entries)
            bits = Math.Max(bits, BitLengthOf(entry));
        return bits <= SmallBits ? new(Array.ConvertAll(entries, entry => (long)entry), null, bits) : new(null, entries, bits);
    }

    public static int BitLengthOf(BigInteger value) => (int)BigInteger.Abs(value).GetBitLength();

    /// <summary>Σ scales[i] × vectors[i], for at least one vector.</summary>
    public static IntegerVector Combine(IReadOnlyList<IntegerVector> vectors, BigInteger[] scales)
    {
        int length = vectors[0].Length, bits = 0;
        for (int i = 0; i < vectors.Count; i++)
            bits = Math.Max(bits, vectors[i].BitLength + BitLengthOf(scales[i]));
        if (bits + BitLengthOf(vectors.Count - 1) <= SmallBits)
        {
            long[] small = new long[length];
            for (int i = 0; i < vectors.Count; i++)
                AddScaled(small, vectors[i].Small, (long)scales[i]);
            return Own(small);
        }

        var large = new BigInteger[length];
        for (int i = 0; i < vectors.Count; i++)
        {
            for (int k = 0; k < length && !scales[i].IsZero; k++)
                large[k] += scales[i] * vectors[i][k];
        }

        return Own(large);
    }

    public static BigInteger Dot(IntegerVector first, IntegerVector second)
    {
        if (first.IsSmall && second.IsSmall && first.BitLength + second.BitLength + BitLengthOf(first.Length) < 127)
        {
            Int128 small = 0;
            for (int k = 0; k < first.Length; k++)
                small += (Int128)first._small![k] * second._small![k];
            return small;
        }

        BigInteger sum = 0;
        for (int k = 0; k < first.Length; k++)
            sum += first[k] * second[k];
        return sum;
    }

    public IntegerVector Times(BigInteger scale) => scale.IsOne ? this : Combine([this], new[] { scale });

    /// <summary>Negates the entries whose bit is set.</summary>
    public IntegerVector NegatedAt(ulong[] chosen) => _small is not null
        ? Own(_small.Select((entry, k) => Bits.Get(chosen, k) ? -entry : entry).ToArray())
        : Own(_large!.Select((entry, k) => Bits.Get(chosen, k) ? -entry : entry).ToArray());

    /// <summary>Divides every entry by a common divisor.</summary>
    public IntegerVector DividedBy(BigInteger divisor)
    {
        if (divisor.IsOne || IsZero)
            return this;
        if (divisor == -1)
            return Times(-1);
        if (_small is null)
            return Own(Array.ConvertAll(_large!, entry => entry / divisor));
        long small = (long)divisor;
        return Own(Array.ConvertAll(_small, entry => entry / small));
    }

    /// <summary>The greatest common divisor of the entries and <paramref name="start"/>.</summary>
    public BigInteger Gcd(BigInteger start)
    {
        BigInteger divisor = BigInteger.Abs(start);
        int next = 0;
        for (; next < Length && !divisor.IsOne && (_small is null || divisor > long.MaxValue); next++)
            divisor = BigInteger.GreatestCommonDivisor(divisor, this[next]);
        if (_small is null || next == Length)
            return divisor;

        // Prices in steps of five cents, say, keep a divisor to the end.
        long word = (long)divisor;
        for (; next < _small.Length && word != 1; next++)
            word = Words.Gcd(Math.Abs(_small[next]), word);
        return word;
    }

    public int SignAt(int index) => _small is not null ? Math.Sign(_small[index]) : _large![index].Sign;

    /// <summary>The sign of one entry less another.</summary>
    public int Compare(int first, int second) =>
        _small is not null ? _small[first].CompareTo(_small[second]) : _large![first].CompareTo(_large[second]);

    /// <summary>The entries at the given indices, in that order.</summary>
    public IntegerVector Pick(ReadOnlySpan<int> indices)
    {
        if (_small is not null)
        {
            long[] small = new long[indices.Length];
            for (int k = 0; k < small.Length; k++)
                small[k] = _small[indices[k]];
            return Own(small);
        }

        var large = new BigInteger[indices.Length];
        for (int k = 0; k < large.Length; k++)
            large[k] = _large![indices[k]];
        return Own(large);
    }

    /// <summary>The sum of the entries whose bit is set.</summary>
    public BigInteger Sum(ReadOnlySpan<ulong> chosen)
    {
        if (_small is not null)
            return Sum(_small, chosen);
        BigInteger sum = 0;
        foreach (int k in Bits.Members(chosen))
            sum += _large![k];
        return sum;
    }

    /// <summary>The sum of the entries at the given indices.</summary>
    public BigInteger Sum(ReadOnlySpan<int> indices)
    {
        if (_small is not null)
            return Sum(_small, indices);
        BigInteger sum = 0;
        foreach (int k in indices)
            sum += _large![k];
        return sum;
    }

    /// <summary>The sum of the negative entries and the sum of the positive ones.</summary>
    public (BigInteger Negative, BigInteger Positive) SignedTotals()
    {
        if (_small is not null && BitLength + BitLengthOf(Length) <= SmallBits)
        {
            long below = 0, all = 0;
            foreach (long entry in _small)
            {
                below += entry & (entry >> 63);
                all += entry;
            }

            return (below, all - below);
        }

        BigInteger negative = 0, positive = 0;
        for (int k = 0; k < Length; k++)
        {
            if (SignAt(k) < 0)
                negative += this[k];
            else
                positive += this[k];
        }

        return (negative, positive);
    }

    public bool Equals(IntegerVector? other) =>
        ReferenceEquals(this, other)
        || (other is not null && BitLength == other.BitLength
            && (_small is not null ? Small.SequenceEqual(other.Small) : _large.AsSpan().SequenceEqual(other._large)));

    public override bool Equals(object? obj) => Equals(obj as IntegerVector);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(Small[..Math.Min(Small.Length, 4096)]));
        for (int k = 0; _large is not null && k < Math.Min(_large.Length, 4096); k++)
            hash.Add(_large[k]);
        return hash.ToHashCode();
    }

    // The halves of up to 2³¹ entries each sum within a long.
    private static BigInteger Sum(long[] entries, ReadOnlySpan<ulong> chosen)
    {
        long high = 0, low = 0;
        for (int word = 0; word < chosen.Length; word++)
        {
            for (ulong rest = chosen[word]; rest != 0; rest &= rest - 1)
            {
                long entry = entries[64 * word + BitOperations.TrailingZeroCount(rest)];
                (high, low) = (high + (entry >> 32), low + (uint)entry);
            }
        }

        return ((BigInteger)high << 32) + low;
    }

    private static BigInteger Sum(long[] entries, ReadOnlySpan<int> indices)
    {
        long high = 0, low = 0;
        foreach (int k in indices)
            (high, low) = (high + (entries[k] >> 32), low + (uint)entries[k]);
        return ((BigInteger)high << 32) + low;
    }

    private static void AddScaled(long[] sum, ReadOnlySpan<long> entries, long scale)
    {
        for (int k = 0; k < sum.Length && scale != 0; k++)
            sum[k] += scale * entries[k];
    }
}
