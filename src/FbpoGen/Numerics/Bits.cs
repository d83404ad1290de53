using System.Numerics;
using System.Runtime.CompilerServices;

namespace FbpoGen.Numerics;

/// <summary>Sets of item indices, held as 64-bit words. Bits past the last item are zero.</summary>
internal static class Bits
{
    public static int WordsFor(int count) => (count + 63) >> 6;

    public static ulong[] Empty(int count) => new ulong[WordsFor(count)];

    public static bool Get(ReadOnlySpan<ulong> bits, int index) => (bits[index >> 6] >> index & 1) != 0;

    public static void Set(Span<ulong> bits, int index) => bits[index >> 6] |= 1UL << index;

    public static void Clear(Span<ulong> bits, int index) => bits[index >> 6] &= ~(1UL << index);

    public static void Flip(Span<ulong> bits, int index) => bits[index >> 6] ^= 1UL << index;

    public static void Put(Span<ulong> bits, int index, bool isMember) =>
        bits[index >> 6] = bits[index >> 6] & ~(1UL << index) | (isMember ? 1UL << index : 0);

    /// <summary>The set of the indices below <paramref name="count"/> that pass a test.</summary>
    public static ulong[] Where(int count, Func<int, bool> isMember)
    {
        ulong[] bits = Empty(count);
        for (int index = 0; index < count; index++)
            Put(bits, index, isMember(index));
        return bits;
    }

    /// <summary>The set of some indices below <paramref name="count"/>.</summary>
    public static ulong[] Of(int count, IEnumerable<int> members)
    {
        ulong[] bits = Empty(count);
        foreach (int index in members)
            Set(bits, index);
        return bits;
    }

    public static int Count(ReadOnlySpan<ulong> bits)
    {
        int count = 0;
        foreach (ulong word in bits)
            count += BitOperations.PopCount(word);
        return count;
    }

    /// <summary>Whether the words are a set of indices below <paramref name="count"/>, and no more of them than it takes.</summary>
    public static bool Fit(ReadOnlySpan<ulong> bits, int count) =>
        bits.Length == WordsFor(count) && (count % 64 == 0 || bits[^1] >> count == 0);

    /// <summary>The members, in rising order.</summary>
    public static int[] ToIndices(ReadOnlySpan<ulong> bits)
    {
        int[] indices = new int[Count(bits)];
        int next = 0;
        foreach (int index in Members(bits))
            indices[next++] = index;
        return indices;
    }

    /// <summary>For each index, 1 if it is a member, and otherwise the given value.</summary>
    public static int[] ToValues(ReadOnlySpan<ulong> bits, int count, int otherwise)
    {
        int[] values = new int[count];
        for (int k = 0; k < count; k++)
            values[k] = Get(bits, k) ? 1 : otherwise;
        return values;
    }

    /// <summary>The members, in rising order.</summary>
    public static MemberEnumerator Members(ReadOnlySpan<ulong> bits) => new(bits);

    internal ref struct MemberEnumerator(ReadOnlySpan<ulong> bits)
    {
        private readonly ReadOnlySpan<ulong> _bits = bits;
        private int _word = -1;
        private ulong _rest;

        public int Current { get; private set; }

        public readonly MemberEnumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_rest == 0)
            {
                if (++_word >= _bits.Length)
                    return false;
                _rest = _bits[_word];
            }

            Current = (_word << 6) + BitOperations.TrailingZeroCount(_rest);
            _rest &= _rest - 1;
            return true;
        }
    }
}
