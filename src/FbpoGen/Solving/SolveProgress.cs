using System.Text.Json.Serialization;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>The state of a running solve.</summary>
public sealed record SolveProgress
{
    internal SolveProgress()
    {
    }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The value of the best selection so far.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactValue { get; internal init; }

    /// <summary>A proved bound: no selection is better than this.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactBound { get; internal init; }

    /// <summary>The nearest double to <see cref="ExactValue"/>, for display. Infinite when that is out of range.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double Value => Exact.ToDouble(ExactValue);

    /// <summary>The nearest double to <see cref="ExactBound"/>, for display. Infinite when that is out of range.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double Bound => Exact.ToDouble(ExactBound);

    /// <summary>The distance from the value to the bound, as a share of the value.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double Gap => Exact.RelativeGap(ExactValue, ExactBound);

    /// <summary>An estimate of the share of the work that is done, from 0 to 1.</summary>
    public double ShareDone { get; internal init; }

    /// <inheritdoc cref="SolveStatistics.Warning"/>
    public string? Warning { get; internal init; }

    internal Snapshot? Best { get; init; }

    /// <summary>What read the problem from its class, or null when it came from none.</summary>
    internal object? Source { get; init; }

    /// <summary>
    /// The best selection at this report. It is valid, and worth <see cref="ExactValue"/> or better. Null in the reports of
    /// <c>FbpoGen.Applications</c>. For a problem class, <c>Solution.BestSoFar(report)</c> gives the items themselves.
    /// </summary>
    public Assignment? BestAssignment() => Best?.Assignment;

    /// <summary>A copy of the solve's state, which stays as it is while the solve goes on.</summary>
    internal sealed record Snapshot(Assignment Assignment, SolveStatistics Statistics);
}
