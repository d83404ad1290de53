using System.Text.Json.Serialization;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>What every solve returns: the exact value of its answer, and a proved bound on the optimum.</summary>
public abstract class SolveResult
{
    private readonly IOutcomeSource _source;
    private Outcome? _outcome;

    private protected SolveResult(IOutcomeSource source) => _source = source;

    /// <summary>The objective at the answer, exactly and in lowest terms.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactValue => Outcome.Value;

    /// <summary>No answer is better than this. It equals <see cref="ExactValue"/> when that is optimal.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactBound => Outcome.Bound;

    /// <summary>The nearest double to <see cref="ExactValue"/>.</summary>
    /// <exception cref="OverflowException">The value is out of the range of a double.</exception>
    public double Value => ValueAs<double>();

    /// <summary><see cref="ExactBound"/> rounded outward, so that it is still a bound.</summary>
    /// <exception cref="OverflowException">The bound is out of the range of a double.</exception>
    public double Bound => BoundAs<double>();

    /// <summary>The distance from the value to the bound, as a share of the value. Infinite when only the value is zero.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double Gap => Outcome.Gap;

    /// <summary>Whether the value is proved to be the optimum.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<SolveStatus>))]
    public SolveStatus Status => Outcome.Status;

    /// <summary>Why the solve returned.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<StopReason>))]
    public StopReason StopReason => Outcome.ReportedReason;

    /// <summary>How the solve went.</summary>
    public SolveStatistics Statistics => Outcome.Statistics;

    internal Outcome Outcome => _outcome ??= _source.InLowestTerms();

    /// <summary>The status and the value, and the bound if it differs.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Status}: {Exact.ToDouble(ExactValue)}")
        + (Status == SolveStatus.Optimal ? "" : FormattableString.Invariant($" (bound {Exact.ToDouble(ExactBound)})"));

    private protected T ValueAs<T>()
        where T : struct =>
        ResultConversion.To<T>(ExactValue, direction: 0) ?? throw ResultConversion.Overflow<T>("The value", nameof(ExactValue));

    private protected T BoundAs<T>()
        where T : struct =>
        ResultConversion.To<T>(ExactBound, Outcome.Sense == Sense.Maximize ? 1 : -1)
        ?? throw ResultConversion.Overflow<T>("The bound", nameof(ExactBound));
}
