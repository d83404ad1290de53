using FbpoGen.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen;

/// <summary>What any selection is worth, term by term, and the limits and constraints that it breaks.</summary>
/// <typeparam name="TValue">The type of the problem's value.</typeparam>
/// <typeparam name="TTerms">The problem's <c>Solution.TermValues</c>.</typeparam>
public sealed class Assessment<TValue, TTerms>
    where TValue : struct
{
    private readonly TermShares _shares;

    internal Assessment(
        TermShares shares, TTerms terms, IReadOnlyList<BrokenLimit> brokenLimits, IReadOnlyList<ConstraintSlack> brokenConstraints) =>
        (_shares, Terms, BrokenLimits, BrokenConstraints) = (shares, terms, brokenLimits, brokenConstraints);

    /// <summary>The sum of the terms.</summary>
    /// <exception cref="InvalidOperationException">A broken limit leaves a term without a value, such as an average.</exception>
    /// <exception cref="OverflowException">The sum is out of the range of its type.</exception>
    public TValue Value => ResultConversion.To<TValue>(_shares.Total, direction: 0)
        ?? throw ResultConversion.Overflow<TValue>("The value", nameof(Terms));

    /// <summary>Each term's share of the value, as your own method computes it.</summary>
    public TTerms Terms { get; }

    /// <summary>Every limit that the selection breaks, block by block.</summary>
    public IReadOnlyList<BrokenLimit> BrokenLimits { get; }

    /// <summary>Every constraint that the selection breaks, with its slack, which is negative.</summary>
    public IReadOnlyList<ConstraintSlack> BrokenConstraints { get; }

    /// <summary>Whether the selection meets every limit and constraint.</summary>
    public bool IsFeasible => BrokenLimits.Count == 0 && BrokenConstraints.Count == 0;

    /// <summary>The value and the terms, and a line for each broken limit and constraint.</summary>
    public override string ToString()
    {
        string value = _shares.IsDefined ? FormattableString.Invariant($": {Exact.ToDouble(_shares.Total)}") : "";
        string heading = $"{(IsFeasible ? "Feasible" : "Infeasible")}{value} ({_shares})";
        IEnumerable<string> missed =
            BrokenConstraints.Select(
                broken => FormattableString.Invariant($"  Constraint '{broken.Name}' is missed by {-broken.Slack}."));
        return string.Join(Environment.NewLine, BrokenLimits.Select(broken => $"  {broken}").Concat(missed).Prepend(heading));
    }
}
