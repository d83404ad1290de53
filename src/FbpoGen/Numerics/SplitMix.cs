using System.Runtime.CompilerServices;

namespace FbpoGen.Numerics;

/// <summary>Steele, Lea and Flood's SplitMix64: a seeded sequence that is the same on every runtime.</summary>
internal struct SplitMix(ulong seed)
{
    private ulong _state = seed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
        value = (value ^ value >> 27) * 0x94D049BB133111EB;
        return value ^ value >> 31;
    }

    /// <summary>The index at some place in a fixed sample. Items often come sorted or in cycles, so it keeps to no stride.</summary>
    public static int Sample(int place, int count) => (int)(Mix((ulong)place + 1) % (ulong)count);

    public ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);

    /// <summary>An index below a count.</summary>
    public int NextBelow(int count) => (int)(Next() % (ulong)count);

    /// <summary>A number from −1 to 1.</summary>
    public double NextSigned() => (long)Next() / (double)long.MaxValue;
}
