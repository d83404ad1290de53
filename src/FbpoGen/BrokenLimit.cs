namespace FbpoGen;

/// <summary>A count limit that a selection does not meet. A required or forbidden item is a limit on that one item.</summary>
public sealed record BrokenLimit
{
    internal BrokenLimit(string block, int count, int atLeast, int? atMost) =>
        (Block, Count, AtLeast, AtMost) = (block, count, atLeast, atMost);

    /// <summary>The name of the block.</summary>
    public string Block { get; }

    /// <summary>The arguments of the <see cref="LimitAttribute"/>, such as <c>AtMost = 1, Per = Brand</c>. Null for an item.</summary>
    public string? Limit { get; internal init; }

    /// <summary>The group in which the limit is broken, or null when it is not a limit per group.</summary>
    public string? Group { get; internal init; }

    /// <summary>The item that is required or forbidden, as messages name it, or null for a count limit.</summary>
    public string? Item { get; internal init; }

    /// <summary>How many are chosen.</summary>
    public int Count { get; }

    /// <summary>The fewest that may be chosen.</summary>
    public int AtLeast { get; }

    /// <summary>The most that may be chosen, or null for no upper limit.</summary>
    public int? AtMost { get; }

    /// <summary>A sentence that says what is wrong.</summary>
    public override string ToString()
    {
        bool isShort = Count < AtLeast;
        if (Item is not null)
            return isShort
                ? $"Block '{Block}' requires {Item}, which is not chosen."
                : $"Block '{Block}' forbids {Item}, which is chosen.";

        string place = Group is null ? "" : $" in group '{Group}'";
        string allowed = isShort ? $"at least {AtLeast}" : $"at most {AtMost}";
        return $"Block '{Block}' has {Count} chosen{place}, but its limit is {allowed}{(Limit is null ? "" : $" ({Limit})")}.";
    }
}
