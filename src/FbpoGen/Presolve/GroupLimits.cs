using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// All of a block's count limits in one form: a range for each group and one for the total. A block without a grouping
/// is one group. Every count in every range is reached by some valid selection.
/// </summary>
internal sealed class GroupLimits(int[] groupOf, CountRange[] groups, CountRange total)
{
    /// <summary>Each item's index in <see cref="Groups"/>.</summary>
    public int[] GroupOf { get; } = groupOf;

    public CountRange[] Groups { get; } = groups;

    public CountRange Total { get; } = total;

    /// <summary>Whether the total's range says more than the groups' ranges do, so that groups compete for places.</summary>
    public bool TotalBinds { get; } = total.Least > groups.Sum(group => group.Least) || total.Most < groups.Sum(group => group.Most);

    /// <summary>Narrows each range to the counts that the others allow. Some selection must meet them all.</summary>
    public static GroupLimits Tightened(int[] groupOf, CountRange[] groups, CountRange total)
    {
        int least = groups.Sum(group => group.Least), most = groups.Sum(group => group.Most);
        total = new CountRange(Math.Max(total.Least, least), Math.Min(total.Most, most));
        CountRange[] narrowed = Array.ConvertAll(groups, group => new CountRange(
            Math.Max(group.Least, total.Least - (most - group.Most)),
            Math.Min(group.Most, total.Most - (least - group.Least))));
        return new GroupLimits(groupOf, narrowed, total);
    }

    /// <summary>
    /// The limits on the <paramref name="open"/> items, when of all others just the <paramref name="chosen"/> are taken.
    /// </summary>
    public GroupLimits Given(ReadOnlySpan<ulong> chosen, ReadOnlySpan<int> open)
    {
        Dictionary<int, int> renumbered = [];
        int[] groupOf = new int[open.Length], sizes = new int[open.Length], taken = new int[open.Length];
        for (int k = 0; k < open.Length; k++)
        {
            renumbered.TryAdd(GroupOf[open[k]], renumbered.Count);
            sizes[groupOf[k] = renumbered[GroupOf[open[k]]]]++;
        }

        foreach (int item in Bits.Members(chosen))
        {
            if (renumbered.TryGetValue(GroupOf[item], out int group))
                taken[group]++;
        }

        var groups = new CountRange[renumbered.Count];
        foreach ((int old, int group) in renumbered)
            groups[group] = Groups[old].Without(taken[group], sizes[group]);
        return Tightened(groupOf, groups, Total.Without(Bits.Count(chosen), open.Length));
    }

    public bool Allow(ReadOnlySpan<ulong> chosen)
    {
        if (!Total.Contains(Bits.Count(chosen)))
            return false;
        int[] counts = new int[Groups.Length];
        foreach (int item in Bits.Members(chosen))
            counts[GroupOf[item]]++;
        return Groups.Zip(counts).All(group => group.First.Contains(group.Second));
    }

    /// <summary>The items of each group, in rising order.</summary>
    public int[][] Members()
    {
        int[] sizes = new int[Groups.Length];
        foreach (int group in GroupOf)
            sizes[group]++;
        int[][] members = Array.ConvertAll(sizes, size => new int[size]);
        for (int item = GroupOf.Length - 1; item >= 0; item--)
            members[GroupOf[item]][--sizes[GroupOf[item]]] = item;
        return members;
    }
}

/// <summary>The counts from <paramref name="Least"/> to <paramref name="Most"/>, both included.</summary>
internal readonly record struct CountRange(int Least, int Most)
{
    public bool IsEmpty => Least > Most;

    public bool Contains(int count) => count >= Least && count <= Most;

    /// <summary>The range for <paramref name="open"/> further items, once <paramref name="taken"/> are chosen.</summary>
    public CountRange Without(int taken, int open) => new(Math.Max(0, Least - taken), Math.Min(open, Most - taken));
}
