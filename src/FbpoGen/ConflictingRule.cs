using System.Text.Json.Serialization;

namespace FbpoGen;

/// <summary>The kinds of rule that a selection must meet.</summary>
public enum RuleKind
{
    /// <summary>A constraint.</summary>
    Constraint,

    /// <summary>A count limit on a block.</summary>
    Limit,

    /// <summary>An item that must be chosen.</summary>
    Required,

    /// <summary>An item that must not be chosen.</summary>
    Forbidden,
}

/// <summary>One of a few rules that cannot all hold.</summary>
public sealed record ConflictingRule
{
    private readonly string _phrase;

    internal ConflictingRule(RuleKind kind, string? block, string name, string phrase) =>
        (Kind, Block, Name, _phrase) = (kind, block, name, phrase);

    /// <summary>What kind of rule it is.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<RuleKind>))]
    public RuleKind Kind { get; }

    /// <summary>The block of a limit or an item. Null for a constraint.</summary>
    public string? Block { get; }

    /// <summary>The name of the constraint or the item, or what the limit says, such as <c>AtMost = 3</c>.</summary>
    public string Name { get; }

    /// <summary>The rule as part of a sentence.</summary>
    public override string ToString() => _phrase;
}
