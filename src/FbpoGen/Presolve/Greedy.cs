using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// The best selection under count limits, for one gain per item. Each group's best <c>Least</c> items are mandatory, and
/// its next best, up to <c>Most</c>, are candidates; the positive candidates are taken, or as near that many as the total
/// allows. It only compares gains, so it is exact for the numbers that it is given. One instance serves one thread.
/// </summary>
internal sealed class Greedy(GroupLimits limits)
{
    private readonly int[][] _members = limits.Members();
    private readonly int[] _chosen = new int[limits.GroupOf.Length];
    private readonly int[] _items = new int[limits.GroupOf.Length + 1];
    private readonly double[] _keys = new double[limits.GroupOf.Length + 1];

    /// <summary>The best selection for exact gains. Without limits, it is the items whose gain is positive.</summary>
    public static int[] Choose(GroupLimits? limits, BigInteger[] gains)
    {
        int[] order = [.. Enumerable.Range(0, gains.Length)];
        if (limits is null)
            return Array.FindAll(order, item => gains[item].Sign > 0);

        // Ranks keep the order and the signs, which is all that the choice depends on.
        Array.Sort(order, (a, b) => gains[a] == gains[b] ? b.CompareTo(a) : gains[a].CompareTo(gains[b]));
        double[] ranks = new double[gains.Length];
        for (int rank = 0; rank < order.Length; rank++)
            ranks[order[rank]] = gains[order[rank]].Sign > 0 ? rank + 1 : rank - order.Length;
        return new Greedy(limits).Choose(ranks).ToArray();
    }

    /// <summary>
    /// Writes +1 for each item that every best selection has, −1 for each that none has, and otherwise 0, for all gains within some
    /// ranges. The ranges must not hold NaN. Under limits, what taking no item gains may have a range too.
    /// </summary>
    public static void Decide(
        GroupLimits? limits, ReadOnlySpan<double> lowest, ReadOnlySpan<double> highest, Span<sbyte> spins,
        (double Lowest, double Highest) zero = default)
    {
        double[] chosenAbove = new double[limits?.Groups.Length ?? 1], droppedBelow = new double[chosenAbove.Length];
        if (limits is not null)
        {
            var greedy = new Greedy(limits);
            greedy.Thresholds(highest, chosenSide: true, chosenAbove, zero.Highest);
            greedy.Thresholds(lowest, chosenSide: false, droppedBelow, zero.Lowest);
        }

        for (int item = 0; item < spins.Length; item++)
        {
            Debug.Assert(lowest[item] <= highest[item], "An empty range, or NaN, would fix an item on no grounds.");
            int group = limits?.GroupOf[item] ?? 0;
            spins[item] = (sbyte)(lowest[item] > chosenAbove[group] ? 1 : highest[item] < droppedBelow[group] ? -1 : 0);
        }
    }

    /// <summary>The chosen items, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Choose(ReadOnlySpan<double> gains)
    {
        (int mandatory, int candidates) = Nominate(gains);
        Span<double> keys = _keys.AsSpan(0, candidates);
        int positive = 0;
        foreach (double key in keys)
            positive += key > 0 ? 1 : 0;
        int taken = Math.Clamp(positive, limits.Total.Least - mandatory, limits.Total.Most - mandatory);
        Largest.MoveToFront(keys, _items, taken);
        _items.AsSpan(0, taken).CopyTo(_chosen.AsSpan(mandatory));
        return _chosen.AsSpan(0, mandatory + taken);
    }

    /// <summary>
    /// For each group, the gain above which an item is chosen (<paramref name="chosenSide"/>), or below which it is not,
    /// however ties are broken. Each is built from order statistics by min and max, so it never falls when gains rise, nor when
    /// <paramref name="zero"/> does, which is what taking no item gains on their scale.
    /// </summary>
    public void Thresholds(ReadOnlySpan<double> gains, bool chosenSide, Span<double> byGroup, double zero = 0)
    {
        (int mandatory, int candidates) = Nominate(gains);
        var room = new CountRange(limits.Total.Least - mandatory, limits.Total.Most - mandatory);
        double overall = Threshold(_keys.AsSpan(0, candidates), room, zero, chosenSide);
        for (int group = 0; group < _members.Length; group++)
            byGroup[group] = Threshold(_keys.AsSpan(0, Gather(group, gains, 0)), limits.Groups[group], overall, chosenSide);
    }

    private double Threshold(Span<double> keys, CountRange range, double price, bool chosenSide) => chosenSide
        ? Math.Min(Largest.At(keys, _items, range.Least + 1), Math.Max(price, Largest.At(keys, _items, range.Most + 1)))
        : Math.Max(Largest.At(keys, _items, range.Most), Math.Min(price, Largest.At(keys, _items, range.Least)));

    /// <summary>
    /// Puts the mandatory items at the start of <see cref="_chosen"/>, and the candidates at the start of the buffers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Mandatory, int Candidates) Nominate(ReadOnlySpan<double> gains)
    {
        int mandatory = 0, candidates = 0;
        for (int group = 0; group < _members.Length; group++)
        {
            (int least, int most) = limits.Groups[group];
            Span<double> keys = _keys.AsSpan(candidates, Gather(group, gains, candidates));
            Span<int> items = _items.AsSpan(candidates);
            Largest.MoveToFront(keys, items, most);
            Largest.MoveToFront(keys[..most], items, least);
            items[..least].CopyTo(_chosen.AsSpan(mandatory));
            keys[least..most].CopyTo(keys);
            items[least..most].CopyTo(items);
            mandatory += least;
            candidates += most - least;
        }

        return (mandatory, candidates);
    }

    /// <summary>Copies a group into the buffers, perhaps without items that are surely not among its best <c>Most</c> + 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Gather(int group, ReadOnlySpan<double> gains, int start)
    {
        int[] members = _members[group];
        Span<double> keys = _keys.AsSpan(start);
        Span<int> items = _items.AsSpan(start);
        int count = _members.Length > 1 ? 0 : Largest.Shortlist(gains[..members.Length], limits.Groups[0].Most + 1, keys, items);
        if (count > 0)
            return count;
        for (int k = 0; k < members.Length; k++)
            (keys[k], items[k]) = (gains[members[k]], members[k]);
        return members.Length;
    }
}
