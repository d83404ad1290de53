using Rationals;

namespace FbpoGen.Modeling;

/// <summary>An objective as its user stated it: a <see cref="Problem"/> or a <see cref="Polynomial"/>.</summary>
internal interface IModel
{
    IReadOnlyList<Block> Blocks { get; }

    Sense Sense { get; }

    Rational Evaluate(Assignment assignment);

    string? FindViolation(Assignment assignment);
}
