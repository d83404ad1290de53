using System.Text.Json.Serialization;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>What the generated <c>Solution</c> of every problem class has in common.</summary>
public abstract class ProblemSolution
{
    private readonly Sense _sense;

    /// <summary>Called by generated code.</summary>
    protected ProblemSolution(SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Modeling.Solution solution = result.Solution;
        (ExactValue, ExactBound, Status, StopReason) =
            (solution.ExactValue, solution.ExactBound, solution.Status, solution.StopReason);
        (Statistics, _sense) = (solution.Statistics with { Elapsed = result.Builder.Elapsed }, result.Builder.Sense);
    }

    /// <summary>The objective at the chosen items, exactly and in lowest terms.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactValue { get; }

    /// <summary>No selection is better than this. It equals <see cref="ExactValue"/> when that is optimal.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactBound { get; }

    /// <summary>The distance from the value to the bound, as a share of the value. Infinite when only the value is zero.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double Gap => Exact.RelativeGap(ExactValue, ExactBound);

    /// <summary>Whether the value is proved to be the optimum.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SolveStatus>))]
    public SolveStatus Status { get; }

    /// <summary>Why the solve returned.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<StopReason>))]
    public StopReason StopReason { get; }

    /// <summary>How the solve went.</summary>
    public SolveStatistics Statistics { get; }

    /// <summary>The status and the value, and the bound if it differs.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Status}: {Exact.ToDouble(ExactValue)}")
        + (Status == SolveStatus.Optimal ? "" : FormattableString.Invariant($" (bound {Exact.ToDouble(ExactBound)})"));

    /// <summary>The nearest number of the given type to <see cref="ExactValue"/>.</summary>
    protected T RoundValue<T>()
        where T : struct =>
        ResultConversion.To<T>(ExactValue, direction: 0) ?? throw ResultConversion.Overflow<T>("The value", nameof(ExactValue));

    /// <summary>The nearest number of the given type to <see cref="ExactBound"/> that is still a bound.</summary>
    protected T RoundBound<T>()
        where T : struct =>
        ResultConversion.To<T>(ExactBound, _sense == Sense.Maximize ? 1 : -1)
            ?? throw ResultConversion.Overflow<T>("The bound", nameof(ExactBound));
}
