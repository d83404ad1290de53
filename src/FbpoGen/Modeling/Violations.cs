using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>Checks a selection against a block's limits as the user stated them, independently of the solver.</summary>
internal static class Violations
{
    /// <summary>The first that is broken, by its numbers alone.</summary>
    public static string? Find(Block block, ulong[] chosen) =>
        All(block, chosen, index => Describe(block, index))
            .Select(broken => (broken with { Limit = null }).ToString()).FirstOrDefault();

    public static IEnumerable<BrokenLimit> All(Block block, ulong[] chosen, Func<int, string> describe)
    {
        foreach (int index in block.Required.Where(index => !Bits.Get(chosen, index)))
            yield return new BrokenLimit(block.Name, count: 0, atLeast: 1, atMost: 1) { Item = describe(index) };
        foreach (int index in block.Forbidden.Where(index => Bits.Get(chosen, index)))
            yield return new BrokenLimit(block.Name, count: 1, atLeast: 0, atMost: 0) { Item = describe(index) };

        foreach (CountLimit limit in block.Limits)
        {
            foreach ((int group, int count) in CountsByGroup(limit.Groups, chosen))
            {
                if (count >= limit.AtLeast && !(count > limit.AtMost))
                    continue;
                string? groupName = limit.Groups is null ? null : limit.NameOf(group);
                yield return new BrokenLimit(block.Name, count, limit.AtLeast, limit.AtMost) { Limit = limit.Text, Group = groupName };
            }
        }
    }

    public static string Describe(Block block, int index) => NameOf(block, index) is { } name ? $"'{name}'" : $"item {index}";

    public static string? NameOf(Block block, int index) => block.Labels?[index] ?? block.ItemNames?.Invoke(index);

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
