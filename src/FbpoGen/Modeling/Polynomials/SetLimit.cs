namespace FbpoGen.Modeling.Polynomials;

/// <summary>Bounds how many of some variables, listed in rising order, are 1. The name completes a sentence in messages.</summary>
internal sealed record SetLimit(int[] Variables, int AtLeast, int AtMost, string Name)
{
    /// <summary>A block's limits, for when its variables are numbered from <paramref name="first"/>.</summary>
    public static IEnumerable<SetLimit> Of(Block block, int first)
    {
        foreach (int k in block.Required)
            yield return new SetLimit([first + k], 1, 1, $"the requirement of {Violations.Describe(block, k)}");
        foreach (int k in block.Forbidden)
            yield return new SetLimit([first + k], 0, 0, $"the ban on {Violations.Describe(block, k)}");
        foreach (CountLimit limit in block.Limits)
        {
            int atMost = limit.AtMost ?? int.MaxValue;
            IEnumerable<int> all = Enumerable.Range(first, block.Size);
            if (limit.Groups is not { } groups)
            {
                yield return new SetLimit([.. all], limit.AtLeast, atMost, $"the limit on '{block.Name}'");
                continue;
            }

            foreach (IGrouping<int, int> group in all.GroupBy(k => groups[k - first]))
                yield return new SetLimit([.. group], limit.AtLeast, atMost, $"the limit on group '{limit.NameOf(group.Key)}'");
        }
    }
}
