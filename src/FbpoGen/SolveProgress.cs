using System.Text.Json.Serialization;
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
}
