using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>The state of a running solve.</summary>
public sealed record SolveProgress
{
    /// <summary>The time since the solve began.</summary>
    public required TimeSpan Elapsed { get; init; }

    /// <summary>The value of the best selection so far.</summary>
    public required Rational Value { get; init; }

    /// <summary>A proved bound: no selection is better than this.</summary>
    public required Rational Bound { get; init; }

    /// <summary>An estimate of the share of the work that is done, from 0 to 1.</summary>
    public required double ShareDone { get; init; }

    /// <summary>Why a proof is unlikely to finish, and what would help. Null when the problem is within reach.</summary>
    public string? Warning { get; init; }

    /// <summary>The distance from the value to the bound, as a share of the value.</summary>
    public double Gap => Exact.RelativeGap(Value, Bound);
}
