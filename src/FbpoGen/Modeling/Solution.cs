using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>A valid assignment, its exact value, and a proved bound on the optimum.</summary>
public sealed class Solution
{
    internal Solution(Assignment assignment, Rational value, Rational bound, StopReason stopReason, SolveStatistics statistics)
    {
        (Assignment, ExactValue, ExactBound, Statistics) = (assignment, Exact.Reduce(value), Exact.Reduce(bound), statistics);
        StopReason = Status == SolveStatus.Optimal ? StopReason.Completed : stopReason;
    }

    /// <summary>The chosen variables of every block.</summary>
    public Assignment Assignment { get; }

    /// <summary>The objective at <see cref="Assignment"/>, in lowest terms.</summary>
    public Rational ExactValue { get; }

    /// <summary>No assignment is better than this. It equals <see cref="ExactValue"/> when that is optimal.</summary>
    public Rational ExactBound { get; }

    /// <summary>The distance from the value to the bound, as a share of the value.</summary>
    public double Gap => Exact.RelativeGap(ExactValue, ExactBound);

    /// <summary>Whether the value is proved to be the optimum.</summary>
    public SolveStatus Status => ExactValue == ExactBound ? SolveStatus.Optimal : SolveStatus.Feasible;

    /// <summary>Why the solve returned.</summary>
    public StopReason StopReason { get; }

    /// <summary>How the solve went.</summary>
    public SolveStatistics Statistics { get; }
}
