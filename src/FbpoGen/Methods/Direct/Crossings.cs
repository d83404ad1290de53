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

    /// <summary>Within 2⁻⁵⁰ of a number from −1 to 1 that rises strictly with the time.</summary>
    public double Estimate;

    public int Item;

    /// <summary>1 when the item joins the selection, and −1 when it leaves.</summary>
    public short Sign;

    /// <summary>Whether the next crossing comes strictly later, so that a cell lies between the two.</summary>
    public bool OpensCell;

    /// <summary>By the time, exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int CompareTo(Crossing other) => Words.CompareProducts(other.Offset, Slope, Offset, other.Slope);
}

/// <summary>
/// Sorts the crossings along one line. Estimates put them in order, and exact comparisons confirm it or do it again.
/// </summary>
internal sealed class Crossings
{
    // Insertion is the quickest way to sort so few.
    private const int ShortRun = 24;

    // Estimates that differ by more than this, which is four times their error, are surely in the right order.
    private const double Apart = 1.0 / (1L << 48);

    private Crossing[] _given = [], _sorted = [];
    private Scratch _ends;
    private int _count;
    private double _balance;

    /// <summary>Starts a line.</summary>
    /// <param name="capacity">The most crossings that it has.</param>
    /// <param name="balance">About how much larger its offsets are than its slopes. It must be positive.</param>
    public void Reset(int capacity, double balance)
    {
        if (_given.Length < capacity)
            (_given, _sorted) = (new Crossing[2 * capacity], new Crossing[2 * capacity]);
        (_count, _balance) = (0, balance);
    }

    /// <summary>Adds an item whose gain is slope × t + offset, where the slope is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, long slope, long offset)
    {
        long sign = slope >> 63 | 1;
        ref Crossing crossing = ref _given[_count++];
        (crossing.Slope, crossing.Offset, crossing.Item, crossing.Sign) = (sign * slope, sign * offset, item, (short)sign);

        // This goes from −1 to 1 much as the angle does, so that the estimates are spread evenly. Nothing cancels, and there are
        // two conversions, a product, a sum and a quotient, so the relative error is under eight times 2⁻⁵³.
        double against = -sign * offset;
        crossing.Estimate = against / (Math.Abs(against) + _balance * (sign * slope));
    }

    /// <summary>The crossings by their times, valid until the next line.</summary>
    public ReadOnlySpan<Crossing> Sort()
    {
        Span<Crossing> crossings = _count <= ShortRun / 3 ? _given.AsSpan(0, _count) : Distribute();
        SortByInsertion(crossings);
        if (!TryMarkCells(crossings))
        {
            crossings.Sort();
            TryMarkCells(crossings);
        }

        return crossings;
    }

    private static void SortByInsertion(Span<Crossing> crossings)
    {
        for (int next = 1; next < crossings.Length; next++)
        {
            if (crossings[next - 1].Estimate <= crossings[next].Estimate)
                continue;
            Crossing moved = crossings[next];
            int place = next;
            for (; place > 0 && crossings[place - 1].Estimate > moved.Estimate; place--)
                crossings[place] = crossings[place - 1];
            crossings[place] = moved;
        }
    }

    // False if two neighbours are out of order.
    private static bool TryMarkCells(Span<Crossing> crossings)
    {
        for (int k = 0; k < crossings.Length; k++)
        {
            bool isSurelyEarlier = k + 1 == crossings.Length || crossings[k + 1].Estimate - crossings[k].Estimate > Apart;
            int order = isSurelyEarlier ? -1 : crossings[k].CompareTo(crossings[k + 1]);
            if (order > 0)
                return false;
            crossings[k].OpensCell = order < 0;
        }

        return true;
    }

    // Deals the crossings into buckets of equal width, and sorts the crowded ones. Each is then near its place.
    private Span<Crossing> Distribute()
    {
        Span<Crossing> given = _given.AsSpan(0, _count), sorted = _sorted.AsSpan(0, _count);
        Span<int> ends = _ends.Take<int>(2 * _count + 1);
        ends.Clear();
        double half = _count;
        foreach (ref Crossing crossing in given)
            ends[BucketOf(crossing.Estimate, half)]++;

        bool isCrowded = false;
        for (int bucket = 0, start = 0; bucket < ends.Length; bucket++)
        {
            isCrowded |= ends[bucket] > ShortRun;
            (ends[bucket], start) = (start, start + ends[bucket]);
        }

        foreach (ref Crossing crossing in given)
            sorted[ends[BucketOf(crossing.Estimate, half)]++] = crossing;
        for (int bucket = 0, start = 0; isCrowded && bucket < ends.Length; start = ends[bucket++])
        {
            if (ends[bucket] - start > ShortRun)
                sorted[start..ends[bucket]].Sort(static (left, right) => left.Estimate.CompareTo(right.Estimate));
        }

        return sorted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BucketOf(double estimate, double half) =>
#if NET10_0_OR_GREATER
        double.ConvertToIntegerNative<int>(estimate * half + half);
#else
        (int)(estimate * half + half);
#endif
}
