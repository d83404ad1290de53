using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// What count limits leave of the branches of one leaf. Tied selections defeat every bound, so it keeps to those that have, with each
/// item, all of its group that beat it. Items are numbered in the order of branching.
/// </summary>
internal sealed class LimitedBranch
{
    // Outweighs any gain, so that the greedy choice keeps to the pins whenever the limits let it.
    private const double Pinned = 1e300;

    private readonly Greedy _greedy;
    private readonly double[] _pinnedGains;
    private readonly ulong[] _in, _out;

    // For each item, those that it beats and those that beat it. Empty if they were not compared.
    private readonly ulong[][] _worse = [], _better = [];

    /// <param name="limits">The limits on the open items.</param>
    /// <param name="order">Says which of them beat which, if that is to be used.</param>
    public LimitedBranch(GroupLimits limits, ConeOrder? order)
    {
        int count = limits.GroupOf.Length;
        (_greedy, _pinnedGains, _in, _out) = (new Greedy(limits), new double[count], Bits.Empty(count), Bits.Empty(count));
        if (order is null)
            return;
        _worse = Array.ConvertAll(_pinnedGains, _ => Bits.Empty(count));
        _better = Array.ConvertAll(_pinnedGains, _ => Bits.Empty(count));
        for (int k = 0; k < count; k++)
        {
            for (int other = 0; other < count; other++)
            {
                if (other == k || limits.GroupOf[other] != limits.GroupOf[k] || !order.Beats(k, other))
                    continue;
                Bits.Set(_worse[k], other);
                Bits.Set(_better[other], k);
            }
        }
    }

    /// <summary>Pins the items that a branch has fixed, and those that follow from them.</summary>
    /// <param name="selection">The level's selection.</param>
    /// <param name="fixedSlots">The slots of the items that are fixed.</param>
    /// <returns>False if an item is both in and out.</returns>
    public bool TryPin(ulong[] selection, ReadOnlySpan<int> fixedSlots)
    {
        Array.Clear(_in);
        Array.Clear(_out);
        for (int k = 0; k < fixedSlots.Length; k++)
        {
            (ulong[] pins, ulong[][] followers) = Bits.Get(selection, fixedSlots[k]) ? (_in, _better) : (_out, _worse);
            Bits.Set(pins, k);
            for (int word = 0; followers.Length > 0 && word < pins.Length; word++)
                pins[word] |= followers[k][word];
        }

        ulong both = 0;
        for (int word = 0; word < _in.Length; word++)
            both |= _in[word] & _out[word];
        return both == 0;
    }

    /// <summary>The most that the items from <paramref name="depth"/> on can add. False if the limits rule out the pins.</summary>
    /// <param name="gains">Item k's gain is at k × <paramref name="stride"/>.</param>
    /// <param name="stride">The distance between gains.</param>
    /// <param name="depth">The number of items that are fixed.</param>
    /// <param name="excess">The sum.</param>
    public bool TryBestSum(ReadOnlySpan<double> gains, int stride, int depth, out double excess)
    {
        for (int k = 0; k < _pinnedGains.Length; k++)
            _pinnedGains[k] = Bits.Get(_in, k) ? Pinned : Bits.Get(_out, k) ? -Pinned : gains[k * stride];

        int missing = Bits.Count(_in);
        excess = 0;
        foreach (int k in _greedy.Choose(_pinnedGains))
        {
            if (Bits.Get(_out, k))
                return false;
            missing -= Bits.Get(_in, k) ? 1 : 0;
            excess += k >= depth ? gains[k * stride] : 0;
        }

        return missing == 0;
    }
}
