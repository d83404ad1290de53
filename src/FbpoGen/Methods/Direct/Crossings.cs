using System.Diagnostics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// Where an item's gain changes sign, as a gradient moves along a line. At time t the gain is Sign × (Slope × t + Offset).
/// </summary>
internal struct Crossing : IComparable<Crossing>
{
    /// <summary>Positive.</summary>
    public long Slope;

    public long Offset;

    public int Item;

    /// <summary>1 when the item joins the selection, and −1 when it leaves.</summary>
    public int Sign;

    /// <summary>Takes an item whose gain is slope × t + offset, where the slope is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int item, long slope, long offset)
    {
        long sign = slope >> 63 | 1;
        (Slope, Offset, Item, Sign) = (sign * slope, sign * offset, item, (int)sign);
    }

    /// <summary>By the time, exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int CompareTo(Crossing other) => Words.CompareProducts(other.Offset, Slope, Offset, other.Slope);
}

/// <summary>One step of a sweep.</summary>
/// <param name="Index">The crossing that it passes.</param>
/// <param name="OpensCell">1 if the next crossing comes strictly later, so that a cell lies between the two, and otherwise 0.</param>
internal readonly record struct SweepStep(int Index, int OpensCell);

/// <summary>
/// Sorts the crossings along one line. Estimates put them in order, and exact comparisons confirm it or do it again.
/// </summary>
internal sealed class Crossings
{
    // A key has an estimate in so many bits, and then the index of its crossing.
    private const int EstimateBits = 46, IndexBits = 16;

    private Scratch _crossings, _keys, _steps;
    private KeySorter _sorter;

    /// <summary>Room for the crossings of one line.</summary>
    public Span<Crossing> Take(int count) => _crossings.Take<Crossing>(count);

    /// <summary>The steps through some crossings, by their times. It may move the crossings too.</summary>
    /// <param name="crossings">The crossings.</param>
    /// <param name="balance">About how much larger their offsets are than their slopes. It must be positive.</param>
    public ReadOnlySpan<SweepStep> Sort(Span<Crossing> crossings, double balance)
    {
        Debug.Assert(crossings.Length <= 1 << IndexBits, "An index fits in its part of a key.");
        Span<long> keys = _keys.Take<long>(crossings.Length);
        for (int k = 0; k < keys.Length; k++)
            keys[k] = Estimate(crossings[k], balance) << IndexBits | (uint)k;
        Span<SweepStep> steps = _steps.Take<SweepStep>(keys.Length);
        if (TryFollow(_sorter.Sort(keys, EstimateBits + IndexBits), crossings, steps))
            return steps;

        // Keys with no estimate leave every comparison to exact arithmetic.
        crossings.Sort();
        for (int k = 0; k < keys.Length; k++)
            keys[k] = k;
        bool isSorted = TryFollow(keys, crossings, steps);
        Debug.Assert(isSorted, "Exact comparisons agree with each other.");
        return steps;
    }

    // The quotient rises strictly with the time, from −1 to 1 and much as the angle does, so the estimates are spread evenly. Nothing
    // cancels in its five roundings, so it is within 2⁻⁵⁰. With the truncation, an estimate is then off by less than 2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Estimate(in Crossing crossing, double balance)
    {
        const double Half = (1L << (EstimateBits - 1)) - 1;
        double offset = crossing.Offset;
        double scaled = Half - Half * (offset / (Math.Abs(offset) + balance * crossing.Slope));
#if NET10_0_OR_GREATER
        return double.ConvertToIntegerNative<long>(scaled);
#else
        return (long)scaled;
#endif
    }

    // False if two neighbours turn out to be in the wrong order.
    private static bool TryFollow(ReadOnlySpan<long> keys, ReadOnlySpan<Crossing> crossings, Span<SweepStep> steps)
    {
        const long SurelyApart = 8L << IndexBits;
        for (int k = 0; k < keys.Length; k++)
        {
            int index = (ushort)keys[k];
            bool isSurelyEarlier = k + 1 == keys.Length || keys[k + 1] - keys[k] > SurelyApart;
            int order = isSurelyEarlier ? -1 : crossings[index].CompareTo(crossings[(ushort)keys[k + 1]]);
            if (order > 0)
                return false;
            steps[k] = new SweepStep(index, -order);
        }

        return true;
    }
}
