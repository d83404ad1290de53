using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>What a solve has found: a selection of each block, their value, and a proved bound.</summary>
internal sealed record Outcome(
    ulong[][] Chosen, Rational Value, Rational Bound, Sense Sense, StopReason StopReason, SolveStatistics Statistics) : IOutcomeSource
{
    public SolveStatus Status => Value == Bound ? SolveStatus.Optimal : SolveStatus.Feasible;

    public double Gap => Exact.RelativeGap(Value, Bound);

    /// <summary>A solve that has a proof is complete, whatever else stopped it.</summary>
    public StopReason ReportedReason => Status == SolveStatus.Optimal ? StopReason.Completed : StopReason;

    public Outcome InLowestTerms() => this with { Value = Exact.Reduce(Value), Bound = Exact.Reduce(Bound) };
}

/// <summary>An outcome, or what one can be made from when a caller first reads it.</summary>
internal interface IOutcomeSource
{
    /// <summary>The outcome, with its value and bound in lowest terms.</summary>
    Outcome InLowestTerms();
}
