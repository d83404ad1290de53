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
internal readonly record struct CountRange(int Least, int Most);
