using Rationals;

namespace FbpoGen;

/// <summary>What a solve has found: a selection of each block, their value, and a proved bound.</summary>
internal sealed record Outcome(
    ulong[][] Chosen, Rational Value, Rational Bound, Sense Sense, StopReason StopReason, SolveStatistics Statistics);
