using System.Globalization;

namespace FbpoGen.Generator.Algebra;

/// <summary>A piece of the user's code that the algebra treats as one symbol: a sum over a selection, or a constant.</summary>
/// <param name="Code">The generated local that holds it, or the digits of a literal.</param>
/// <param name="Text">How the user wrote it.</param>
/// <param name="Key">Equal keys mean equal values, across all the terms of a problem.</param>
internal sealed record Leaf(string Code, string Text, string Key)
{
    /// <summary>Stands in a key for the repetition that the leaf depends on.</summary>
    public const string Repetition = "\u0001";

    /// <summary>For a constant: 1 when it is never negative, −1 when never positive, 0 when zero, and null when unknown.</summary>
    public int? Sign { get; init; }

    public bool IsLiteral => char.IsDigit(Code[0]);

    public Leaf At(int repetition) =>
        this with { Key = Key.Replace(Repetition, $"[{repetition.ToString(CultureInfo.InvariantCulture)}]") };
}
