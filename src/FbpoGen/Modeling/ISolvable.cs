using Rationals;

namespace FbpoGen.Modeling;

/// <summary>
/// What one solve optimizes, and checks its answer against: an <see cref="IModel"/>, or an application's table as it stands.
/// </summary>
internal interface ISolvable
{
    IReadOnlyList<Block> Blocks { get; }

    Sense Sense { get; }

    IReadOnlyList<IConstraint> Constraints { get; }

    Rational Evaluate(Assignment assignment);

    string? FindViolation(Assignment assignment);
}
