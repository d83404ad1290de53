using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Checkpoints;

/// <summary>What one solve of a series has found. Its numbers are gains: those of a minimization are negated.</summary>
/// <param name="Best">A valid assignment, or null if it has none.</param>
/// <param name="Gain">What that is worth.</param>
/// <param name="Bound">No valid assignment is worth more. It means nothing without one.</param>
/// <param name="IsFinished">Whether it ran to its end. With no assignment, that proves that there is none.</param>
internal sealed record Found(Assignment? Best, Rational Gain, Rational Bound, bool IsFinished)
{
    public static Found Infeasible { get; } = new(null, Rational.Zero, Rational.Zero, IsFinished: true);

    public static Found Unknown { get; } = Infeasible with { IsFinished = false };
}
