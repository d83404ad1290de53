using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// Makes constraints that only count a part of a block's limits. That works for a count of all its free items, of one group, or of
/// some items of a group that has no limit of its own, which then become a group.
/// </summary>
internal sealed class CountConstraints
{
    private readonly int[] _groupOf;
    private readonly List<Group> _groups;
    private CountRange _total;

    public CountConstraints(GroupLimits? limits, int size)
    {
        var all = new CountRange(0, size);
        limits ??= new GroupLimits(new int[size], [all], all);
        (_groupOf, _total) = ([.. limits.GroupOf], limits.Total);
        _groups = [.. limits.Members().Zip(limits.Groups, (items, range) => new Group(items.Length, range))];

        // A lone group only repeats the total.
        if (_groups is [var lone])
            lone.Range = all;
    }

    /// <summary>Takes a limit on some of the free items. False when it does not fit, and must stay a constraint.</summary>
    public bool TryAdd(int[] items, CountRange range)
    {
        if (items.Length == _groupOf.Length)
        {
            _total = _total.Within(range);
            return true;
        }

        if (items is [] || Array.Exists(items, item => _groupOf[item] != _groupOf[items[0]]))
            return false;
        Group group = _groups[_groupOf[items[0]]];
        if (group.Size == items.Length)
        {
            group.Range = group.Range.Within(range);
            return true;
        }

        if (!group.IsUnlimited)
            return false;
        group.Size -= items.Length;
        group.Range = new CountRange(0, group.Size);
        Array.ForEach(items, item => _groupOf[item] = _groups.Count);
        _groups.Add(new Group(items.Length, range));
        return true;
    }

    /// <summary>The limits with all that were added. Null when every selection meets them.</summary>
    /// <exception cref="InfeasibleException">None does.</exception>
    public GroupLimits? ToLimits()
    {
        CountRange[] ranges = [.. _groups.Select(group => group.Range)];
        if (Array.Exists(ranges, range => range.IsEmpty)
            || _total.Within(new CountRange(ranges.Sum(range => range.Least), ranges.Sum(range => range.Most))).IsEmpty)
            throw new InfeasibleException([]);
        return _groups.TrueForAll(group => group.IsUnlimited)
            ? GroupLimits.Overall(_groupOf.Length, _total)
            : GroupLimits.Tightened(_groupOf, ranges, _total);
    }

    private sealed class Group(int size, CountRange range)
    {
        public int Size { get; set; } = size;

        public CountRange Range { get; set; } = range;

        public bool IsUnlimited => Range == new CountRange(0, Size);
    }
}
