using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>A block's count limit as a user stated it, in the run-time API or by an attribute.</summary>
internal interface ICountLimit
{
    int AtLeast { get; }

    int? AtMost { get; }

    /// <summary>Whether it holds within each group, and not for the whole block.</summary>
    bool IsPerGroup { get; }

    /// <inheritdoc cref="BrokenLimit.Limit"/>
    string? Text { get; }
}

internal static class CountLimits
{
    public static CountRange Range(this ICountLimit limit) => CountRange.Of(limit.AtLeast, limit.AtMost);

    /// <summary>Whether it allows just one count for the whole block.</summary>
    public static bool IsFixedCount(this ICountLimit limit) => !limit.IsPerGroup && limit.AtLeast == limit.AtMost;

    /// <summary>The counts that all of a block's limits allow, for each group or for the whole block.</summary>
    public static CountRange Allowed(this IReadOnlyList<ICountLimit> limits, bool perGroup)
    {
        CountRange range = CountRange.Any;
        for (int k = 0; k < limits.Count; k++)
        {
            if (limits[k].IsPerGroup == perGroup)
                range = range.Within(limits[k].Range());
        }

        return range;
    }
}
