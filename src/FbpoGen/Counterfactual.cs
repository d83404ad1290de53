using System.Text.Json.Serialization;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>Why a solution lacks some items: the best solution that has them, and how that differs.</summary>
/// <typeparam name="TSolution">The problem's solution.</typeparam>
/// <typeparam name="TTerms">What holds a number for each term.</typeparam>
public sealed class Counterfactual<TSolution, TTerms>
    where TSolution : SolveResult
{
    private readonly Func<string> _describeTerms;

    internal Counterfactual(TSolution solution, TSolution alternative, TTerms terms, Func<string> describeTerms) =>
        (Alternative, ExactDifference, Terms, _describeTerms) =
        (alternative, Exact.Reduce(alternative.ExactValue - solution.ExactValue), terms, describeTerms);

    /// <summary>The best solution with the items.</summary>
    public TSolution Alternative { get; }

    /// <summary>Its value, less that of the solution without them.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactDifference { get; }

    /// <summary>The nearest double to <see cref="ExactDifference"/>. Infinite when that is out of range.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double Difference => Exact.ToDouble(ExactDifference);

    /// <summary>The same difference for each term's share.</summary>
    public TTerms Terms { get; }

    /// <summary>The alternative's status and value, and the differences.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Alternative}, a difference of {Difference} ({_describeTerms()})");
}
