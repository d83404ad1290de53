using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>Lists every valid selection of a block that has few, in any dimension. Those of its cells are among them.</summary>
internal readonly ref struct Subsets
{
    /// <summary>The most items of a block whose subsets are walked. The walk recurses once for each.</summary>
    public const int MostItems = 256;

    private readonly WordBlock _block;
    private readonly ReadOnlySpan<ItemRun> _groups;
    private readonly ReadOnlySpan<long> _weights;
    private readonly Span<long> _sums;
    private readonly CountRange _total;

    private Subsets(WordBlock block)
    {
        _block = block;
        _groups = block.Choices.Groups;
        _weights = block.AllWeights;
        _sums = block.Sums;
        _total = block.Choices.Total;
    }

    /// <summary>At least the number of valid selections.</summary>
    public static double Count(OpenChoices choices)
    {
        if (choices.Count > MostItems)
            return double.PositiveInfinity;
        if (!choices.IsLimited)
            return Math.ScaleB(1, choices.Count);
        double byGroups = 1;
        foreach (ItemRun group in choices.Groups)
            byGroups *= choices.IsWholeBlock ? double.PositiveInfinity : Count(group.Size, group.Range);
        return Math.Min(byGroups, Count(choices.Count, choices.Total));
    }

    public static void List(WordBlock block)
    {
        block.Constants.CopyTo(block.Sums);
        CountRange byGroups = default;
        foreach (ItemRun group in block.Choices.Groups)
            byGroups = new CountRange(byGroups.Least + group.Range.Least, byGroups.Most + group.Range.Most);
        new Subsets(block).Enter(group: 0, taken: 0, byGroups);
    }

    private static double Count(int size, CountRange range)
    {
        double count = 0, ways = 1;
        for (int chosen = 0; chosen <= range.Most; chosen++)
        {
            count += chosen >= range.Least ? ways : 0;
            ways = ways * (size - chosen) / (chosen + 1);
        }

        return count;
    }

    // Goes on to a group. The range is what this one and those after it allow together.
    private void Enter(int group, int taken, CountRange ahead)
    {
        if (group == _groups.Length || taken == _total.Most)
        {
            _block.Cells.Add(_sums);
            return;
        }

        // Only the counts from which the later groups can still meet the total are tried, so that no branch is a dead end.
        CountRange own = _groups[group].Range, later = new(ahead.Least - own.Least, ahead.Most - own.Most);
        var wanted = new CountRange(
            Math.Max(taken + own.Least, _total.Least - later.Most), Math.Min(taken + own.Most, _total.Most - later.Least));

        // Of a selection and its mirror image, one leaves out the first item.
        int first = _groups[group].Start + (_block.IsMirrored && group == 0 ? 1 : 0);
        Extend(group, first, taken, wanted, later);
    }

    // Adds items of the group from the given one on, until the number taken is one that is wanted.
    private void Extend(int group, int first, int taken, CountRange wanted, CountRange later)
    {
        if (taken >= wanted.Least)
            Enter(group + 1, taken, later);
        if (taken == wanted.Most)
            return;
        int stillNeeded = Math.Max(0, wanted.Least - taken - 1);
        for (int item = first, end = _groups[group].Start + _groups[group].Size - stillNeeded; item < end; item++)
        {
            Move(item, 1);
            Extend(group, item + 1, taken + 1, wanted, later);
            Move(item, -1);
        }
    }

    private void Move(int item, int sign)
    {
        for (int form = 0, at = item, size = _block.Size; form < _sums.Length; form++, at += size)
            _sums[form] += sign * _weights[at];
    }
}
