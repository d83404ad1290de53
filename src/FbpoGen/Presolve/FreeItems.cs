using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>A block's variables that are neither required nor forbidden, and the count limits that remain on them.</summary>
internal sealed class FreeItems
{
    // Null when every variable is free.
    private readonly int[]? _indices;

    /// <param name="block">The block.</param>
    /// <param name="shortlist">Unless null, the only variables that may be free. The others count as forbidden.</param>
    /// <exception cref="InfeasibleException">No selection meets the block's limits.</exception>
    public FreeItems(Block block, int[]? shortlist = null)
    {
        Block = block;
        Required = Bits.Of(block.Size, block.Required);
        if (block.Required.Count + block.Forbidden.Count > 0 || shortlist is not null)
        {
            ulong[] fixedItems = [.. Required];
            foreach (int index in block.Forbidden)
            {
                if (Bits.Get(Required, index))
                    throw new InfeasibleException(
                        block.Name, null, $"{Violations.Describe(block, index)} is both required and forbidden");
                Bits.Set(fixedItems, index);
            }

            _indices = Array.FindAll(shortlist ?? Indices.Below(block.Size), index => !Bits.Get(fixedItems, index));
        }

        Limits = block.Limits.Count == 0 ? null : RemainingLimits();
    }

    public Block Block { get; }

    public ulong[] Required { get; }

    public int Count => _indices?.Length ?? Block.Size;

    /// <summary>Null when every selection of the free variables is valid.</summary>
    public GroupLimits? Limits { get; private set; }

    /// <summary>Makes some counts a part of the limits, and returns those that do not fit. It comes before any other use.</summary>
    /// <exception cref="InfeasibleException">No selection meets the limits then.</exception>
    public List<T> Absorb<T>(IEnumerable<T> counts, Func<T, SetLimit> limitOf)
    {
        var merged = new CountConstraints(Limits, Count);
        bool Fits(SetLimit limit)
        {
            int[] items = _indices is null
                ? limit.Variables
                : [.. limit.Variables.Select(index => Array.BinarySearch(_indices, index)).Where(free => free >= 0)];
            int taken = limit.Variables.Count(index => Bits.Get(Required, index));
            return merged.TryAdd(items, limit.Range.Without(taken, items.Length));
        }

        List<T> rest = [.. counts.Where(count => !Fits(limitOf(count)))];
        Limits = merged.ToLimits();
        return rest;
    }

    /// <summary>A free variable's index in the whole block.</summary>
    public int IndexOf(int free) => _indices?[free] ?? free;

    public IntegerVector Restrict(IntegerVector weights) => _indices is null ? weights : weights.Pick(_indices);

    /// <summary>The valid selection of the free variables that is nearest to a selection of the whole block, or to none.</summary>
    public ulong[] Nearest(ulong[]? whole)
    {
        ulong[] free = Bits.Empty(Count);
        if (whole is null && Limits is null)
            return free;
        double[] gains = new double[Count];
        for (int k = 0; k < Count; k++)
            gains[k] = whole is not null && Bits.Get(whole, IndexOf(k)) ? 1 : -1;
        ReadOnlySpan<int> chosen =
            Limits is null ? Array.FindAll(Indices.Below(Count), k => gains[k] > 0) : new Greedy(Limits).Choose(gains);
        foreach (int k in chosen)
            Bits.Set(free, k);
        return free;
    }

    /// <summary>The selection of the whole block.</summary>
    public ulong[] Expand(ulong[] free)
    {
        if (_indices is null)
            return free;
        ulong[] whole = [.. Required];
        foreach (int k in Bits.Members(free))
            Bits.Set(whole, _indices[k]);
        return whole;
    }

    private GroupLimits? RemainingLimits()
    {
        CountRange total = Remaining(Block.Limits.Allowed(perGroup: false), Bits.Count(Required), Count, null);
        if (Block.Limits.FirstOrDefault(limit => limit.Groups is not null) is not { Groups: { } ids } grouping)
            return GroupLimits.Overall(Count, total);

        Dictionary<int, int> numbers = [];
        foreach (int id in ids)
            numbers.TryAdd(id, numbers.Count);
        int[] taken = new int[numbers.Count], open = new int[numbers.Count], groupOf = new int[Count];
        foreach (int index in Bits.Members(Required))
            taken[numbers[ids[index]]]++;
        for (int k = 0; k < Count; k++)
            open[groupOf[k] = numbers[ids[IndexOf(k)]]]++;

        CountRange each = Block.Limits.Allowed(perGroup: true);
        var groups = new CountRange[numbers.Count];
        foreach ((int id, int group) in numbers)
            groups[group] = Remaining(each, taken[group], open[group], grouping.NameOf(id));

        int required = Bits.Count(Required), least = groups.Sum(range => range.Least), most = groups.Sum(range => range.Most);
        if (least > total.Most)
            throw new InfeasibleException(
                Block.Name, null, $"its groups need {least + required} in all, but at most {total.Most + required} are allowed");
        if (most < total.Least)
            throw new InfeasibleException(
                Block.Name, null, $"at least {total.Least + required} are needed, but its groups allow {most + required} in all");
        if (groups.Zip(open).All(group => !group.First.Binds(group.Second)))
            return GroupLimits.Overall(Count, total);

        // Groups with no free variable are settled, and get no number.
        int[] kept = [.. Enumerable.Range(0, groups.Length).Where(group => open[group] > 0)];
        return GroupLimits.Tightened(
            Array.ConvertAll(groupOf, group => Array.BinarySearch(kept, group)), Array.ConvertAll(kept, group => groups[group]),
            total);
    }

    private CountRange Remaining(CountRange range, int taken, int open, string? group)
    {
        CountRange remaining = range.Without(taken, open);
        if (!remaining.IsEmpty)
            return remaining;
        string reason = range switch
        {
            { IsEmpty: true } => $"at least {range.Least} are needed, but at most {range.Most} are allowed",
            _ when taken > range.Most => $"{taken} are required, but at most {range.Most} are allowed",
            _ => $"at least {range.Least} are needed, but only {taken + open} can be chosen",
        };
        throw new InfeasibleException(Block.Name, group, group is null ? reason : $"in group '{group}', {reason}");
    }
}
