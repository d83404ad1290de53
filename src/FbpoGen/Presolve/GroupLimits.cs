using System.Diagnostics;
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

    /// <summary>A limit on the total alone. Null when it allows every count.</summary>
    public static GroupLimits? Overall(int size, CountRange total) =>
        total == new CountRange(0, size) ? null : new GroupLimits(new int[size], [total], total);

    /// <summary>Narrows each range to the counts that the others allow. Some selection must meet them all.</summary>
    public static GroupLimits Tightened(int[] groupOf, CountRange[] groups, CountRange total)
    {
        int least = groups.Sum(group => group.Least), most = groups.Sum(group => group.Most);
        total = total.Within(new CountRange(least, most));
        Debug.Assert(!total.IsEmpty && !Array.Exists(groups, group => group.IsEmpty), "Greedy choices count on a valid selection.");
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
        int[] taken = new int[Groups.Length], sizes = new int[Groups.Length], numbers = new int[Groups.Length];
        foreach (int item in Bits.Members(chosen))
            taken[GroupOf[item]]++;

        // The groups that have an open item are numbered in the order in which they come.
        List<int> kept = [];
        int[] groupOf = new int[open.Length];
        for (int k = 0; k < open.Length; k++)
        {
            int group = GroupOf[open[k]];
            if (sizes[group]++ == 0)
            {
                numbers[group] = kept.Count;
                kept.Add(group);
            }

            groupOf[k] = numbers[group];
        }

        CountRange[] groups = [.. kept.Select(group => Groups[group].Without(taken[group], sizes[group]))];
        return Tightened(groupOf, groups, Total.Without(Bits.Count(chosen), open.Length));
    }

    /// <summary>
    /// Whether some valid selection has the <paramref name="chosen"/> items, and otherwise only <paramref name="open"/> ones.
    /// </summary>
    public bool CanComplete(ReadOnlySpan<ulong> chosen, ReadOnlySpan<int> open)
    {
        int[] taken = new int[Groups.Length], free = new int[Groups.Length];
        foreach (int item in Bits.Members(chosen))
            taken[GroupOf[item]]++;
        foreach (int item in open)
            free[GroupOf[item]]++;

        int least = Bits.Count(chosen), most = least;
        for (int group = 0; group < Groups.Length; group++)
        {
            CountRange rest = Groups[group].Without(taken[group], free[group]);
            if (rest.IsEmpty)
                return false;
            (least, most) = (least + rest.Least, most + rest.Most);
        }

        return Total.Meets(least, most);
    }

    /// <summary>The limits on the items that are not chosen.</summary>
    public GroupLimits Complement()
    {
        static CountRange Of(CountRange range, int size) => new(size - range.Most, size - range.Least);
        return new GroupLimits(
            GroupOf, [.. Groups.Zip(Members(), (range, items) => Of(range, items.Length))], Of(Total, GroupOf.Length));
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

    /// <summary>The sets of items whose counts are limited, as rows for a linear program: the groups, and then the total.</summary>
    public IEnumerable<(int[] Items, CountRange Range)> BindingCounts()
    {
        IEnumerable<(int[] Items, CountRange Range)> counts = Members().Zip(Groups);
        if (TotalBinds)
            counts = counts.Append((Indices.Below(GroupOf.Length), Total));
        return counts.Where(count => count.Range.Binds(count.Items.Length));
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
