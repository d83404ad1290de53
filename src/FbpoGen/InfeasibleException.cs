namespace FbpoGen;

/// <summary>No selection meets the constraints, the count limits and the required and forbidden items together.</summary>
public sealed class InfeasibleException : InvalidOperationException
{
    /// <summary>For a block whose own limits cannot be met.</summary>
    internal InfeasibleException(string block, string? group, string reason)
        : base($"No selection of '{block}' meets its limits: {reason}.") => (Block, Group) = (block, group);

    /// <summary>For a proof that rests on constraints. Without the conflict, it is only a signal to the solver's driver.</summary>
    internal InfeasibleException(IReadOnlyList<ConflictingRule> conflict)
        : base(Describe(conflict)) => (Block, Conflict) = ("", conflict);

    /// <summary>For an application, whose rules are not the user's own.</summary>
    internal InfeasibleException(string message)
        : base(message) => Block = "";

    private InfeasibleException(InfeasibleException cause)
        : base(cause.Message) => (Block, Group) = (cause.Block, cause.Group);

    /// <summary>The name of the block whose own limits cannot be met. Empty when constraints are part of the cause.</summary>
    public string Block { get; }

    /// <summary>The name of the group at fault, or null when no one group is.</summary>
    public string? Group { get; }

    /// <summary>
    /// Rules that are proved not to hold together. None can be left out, unless the time to narrow them down has run out.
    /// </summary>
    public IReadOnlyList<ConflictingRule> Conflict { get; private init; } = [];

    internal InfeasibleException With(IReadOnlyList<ConflictingRule> conflict) =>
        Block == "" ? new(conflict) : new(this) { Conflict = conflict };

    private static string Describe(IReadOnlyList<ConflictingRule> conflict)
    {
        const int MostNamed = 12;
        string rest = conflict.Count > MostNamed ? $"; and {conflict.Count - MostNamed} more" : "";
        return conflict switch
        {
            [] => "No selection meets the constraints.",
            [var only] => $"No selection meets {only}.",
            _ => $"No selection meets all of these together: {string.Join("; ", conflict.Take(MostNamed))}{rest}.",
        };
    }
}
