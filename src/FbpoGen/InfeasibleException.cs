namespace FbpoGen;

/// <summary>No selection meets a block's count limits together with its required and forbidden items.</summary>
public sealed class InfeasibleException : InvalidOperationException
{
    internal InfeasibleException(string block, string? group, string reason)
        : base($"No selection of '{block}' meets its limits: {reason}.")
    {
        Block = block;
        Group = group;
    }

    /// <summary>The name of the block.</summary>
    public string Block { get; }

    /// <summary>The name of the group at fault, or null when the block as a whole is.</summary>
    public string? Group { get; }
}
