using System.ComponentModel;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>The exact value of each term at a selection.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TermShares
{
    private readonly DirectAnswer? _answer;
    private List<(string Term, Rational Share)>? _shares;
    private Dictionary<string, Exception>? _failures;

    /// <summary>The shares of a direct solve, or else none yet.</summary>
    internal TermShares(DirectAnswer? answer = null) => _answer = answer;

    /// <summary>Whether each term has a value.</summary>
    internal bool IsDefined => _failures is null;

    internal Rational Total => Exact.Sum(Shares, entry => ShareOf(entry.Term));

    // In the order in which the terms came.
    private List<(string Term, Rational Share)> Shares => _shares ??= [.. _answer?.Shares ?? []];

    /// <summary>The nearest number of the given type to a term's share.</summary>
    public T Round<T>(string term)
        where T : struct =>
        ResultConversion.To<T>(ShareOf(term), direction: 0)
        ?? throw ResultConversion.Overflow<T>($"The share of term '{term}'", "the solution's ExactValue");

    /// <summary>Each term's name and share, such as <c>Revenue = 20, Cost = -8</c>.</summary>
    public override string ToString() => string.Join(", ", Shares.Select(entry =>
        _failures?.ContainsKey(entry.Term) == true
            ? $"{entry.Term} has no value"
            : FormattableString.Invariant($"{entry.Term} = {Exact.ToDouble(entry.Share)}")));

    /// <summary>Adds to a term's share. The parts of one term come one after another.</summary>
    internal void Add(string term, Rational share)
    {
        if (Shares is [.., var last] && last.Term == term)
            Shares[^1] = (term, Exact.Reduce(last.Share + share));
        else
            Shares.Add((term, share));
    }

    /// <summary>The difference in each term's share.</summary>
    internal TermShares Less(TermShares other)
    {
        var differences = new TermShares();
        foreach (string term in Shares.Concat(other.Shares).Select(entry => entry.Term).Distinct())
            differences.Add(term, Exact.Reduce(ShareOf(term) - other.ShareOf(term)));
        return differences;
    }

    internal void Fail(string term, Exception cause)
    {
        Add(term, Rational.Zero);
        (_failures ??= []).TryAdd(term, cause);
    }

    private Rational ShareOf(string term) => _failures?.GetValueOrDefault(term) is { } cause
        ? throw new InvalidOperationException($"Term '{term}' has no value at this selection, which is not valid.", cause)
        : Shares.FirstOrDefault(entry => entry.Term == term, (Term: term, Share: Rational.Zero)).Share;
}
