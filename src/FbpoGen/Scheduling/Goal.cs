using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Scheduling;

/// <summary>Says which values are still worth finding.</summary>
/// <param name="Gap">The relative gap that may be left, from 0 to 1.</param>
/// <param name="Offset">What must be added to a value to make it proportional to the user's objective.</param>
internal sealed record Goal(Rational Gap, Rational Offset)
{
    public static Goal Optimum { get; } = new(Rational.Zero, Rational.Zero);

    /// <summary>
    /// The value that stands for having no valid selection yet, on a part with constraints. No gap is measured from it. It is the
    /// part's own, so it is neither saved nor sent.
    /// </summary>
    public BigInteger? NoValue { get; init; }

    /// <summary>
    /// A region may be dropped when all its values are below this. It never falls as the incumbent rises, because the gap
    /// is at most 1, so what was dropped early is also below the final target.
    /// </summary>
    public BigInteger Target(BigInteger incumbent) =>
        Gap.IsZero || incumbent == NoValue ? incumbent + 1 : incumbent + 1 + Exact.Floor(Gap * Rational.Abs(Offset + incumbent));
}
