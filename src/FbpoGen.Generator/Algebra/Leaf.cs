using System.Globalization;

namespace FbpoGen.Generator.Algebra;

/// <summary>A piece of the user's code that the algebra treats as one symbol: a sum over a selection, or a constant.</summary>
/// <param name="Code">The generated expression for its exact value, or the digits of a literal.</param>
/// <param name="Text">How the user wrote it.</param>
/// <param name="Key">Equal keys mean equal values, across all the terms of a problem.</param>
internal sealed record Leaf(string Code, string Text, string Key)
{
    /// <summary>Stands in a key for the repetition that the leaf depends on.</summary>
    public const string Repetition = "\u0001";

    public LeafKind Kind { get; init; }

    /// <summary>The generated variable that <see cref="Code"/> reads, or null for a literal.</summary>
    public Slot? Slot { get; init; }

    /// <summary>For a constant: 1 when it is never negative, −1 when never positive, 0 when zero, and null when unknown.</summary>
    public int? Sign { get; init; }

    /// <summary>The enclosing loops in whose iterations its value may differ.</summary>
    public LoopSet Loops { get; init; }

    /// <summary>Whether its code is an int, which must not be the left operand of exact arithmetic.</summary>
    public bool IsInt => Kind is LeafKind.Literal or LeafKind.Gate;

    public Leaf At(int repetition) =>
        this with { Key = Key.Replace(Repetition, $"[{repetition.ToString(CultureInfo.InvariantCulture)}]") };
}

internal enum LeafKind
{
    /// <summary>A sum, or a constant that is held exactly.</summary>
    Plain,

    Literal,

    /// <summary>The number of chosen items in a whole block.</summary>
    Count,

    /// <summary>A constant in a loop. Its slot keeps the user's own number type, which is far quicker to fill.</summary>
    Raw,

    /// <summary>1 when a path through the code was taken, and 0 otherwise.</summary>
    Gate,

    /// <summary>What a local held when an iteration began. It has no code, since no product may keep it.</summary>
    Carry,
}
