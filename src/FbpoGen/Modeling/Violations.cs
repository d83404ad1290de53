using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>Checks a selection against a block's limits as the user stated them, independently of the solver.</summary>
internal static class Violations
{
    public static string? Find(Block block, ulong[] chosen)
    {
        foreach (int index in block.Required.Where(index => !Bits.Get(chosen, index)))
            return $"Block '{block.Name}' requires {Describe(block, index)}, which is not chosen.";
        foreach (int index in block.Forbidden.Where(index => Bits.Get(chosen, index)))
            return $"Block '{block.Name}' forbids {Describe(block, index)}, which is chosen.";

        foreach (CountLimit limit in block.Limits)
        {
            foreach ((int group, int count) in CountsByGroup(limit.Groups, chosen))
            {
                if (count >= limit.AtLeast && !(count > limit.AtMost))
                    continue;
                string place = limit.Groups is null ? "" : $" in group '{limit.NameOf(group)}'";
                string allowed = count < limit.AtLeast ? $"at least {limit.AtLeast}" : $"at most {limit.AtMost}";
                return $"Block '{block.Name}' has {count} chosen{place}, but its limit is {allowed}.";
            }
        }

        return null;
    }

    public static string Describe(Block block, int index) => block.Labels is { } labels ? $"'{labels[index]}'" : $"item {index}";

    private static Dictionary<int, int> CountsByGroup(IReadOnlyList<int>? groups, ulong[] chosen)
    {
        if (groups is null)
            return new() { [0] = Bits.Count(chosen) };
        Dictionary<int, int> counts = [];
        for (int k = 0; k < groups.Count; k++)
            counts[groups[k]] = counts.GetValueOrDefault(groups[k]) + (Bits.Get(chosen, k) ? 1 : 0);
        return counts;
    }
}
