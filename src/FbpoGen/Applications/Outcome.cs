using Rationals;

namespace FbpoGen.Applications;

/// <summary>The chosen indices of each mode, with their value and a proved bound.</summary>
internal sealed record Outcome(ulong[][] Chosen, Rational Value, Rational Bound, StopReason StopReason, SolveStatistics Statistics)
{
    public static Outcome Of(Modeling.Solution solution, IEnumerable<Modeling.Block> blocks) => new(
        [.. blocks.Select(solution.Assignment.BitsOf)], solution.ExactValue, solution.ExactBound, solution.StopReason,
            solution.Statistics);
}
