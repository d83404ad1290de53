using System.ComponentModel;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>The exact value of each term at a selection.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TermShares
{
    // In the order in which the terms came.
    private readonly List<string> _terms = [];
    private readonly Dictionary<string, Rational> _shares = [];
    private Dictionary<string, Exception>? _failures;

    internal TermShares()
    {
    }

    /// <summary>Whether each term has a value.</summary>
    internal bool IsDefined => _failures is null;

    internal Rational Total => Exact.Sum(_terms, ShareOf);

    /// <summary>The nearest number of the given type to a term's share.</summary>
    public T Round<T>(string term)
        where T : struct =>
        ResultConversion.To<T>(ShareOf(term), direction: 0)
        ?? throw ResultConversion.Overflow<T>($"The share of term '{term}'", "the solution's ExactValue");

    /// <summary>Each term's name and share, such as <c>Revenue = 20, Cost = -8</c>.</summary>
    public override string ToString() => string.Join(", ", _terms.Select(term =>
        _failures?.ContainsKey(term) == true
            ? $"{term} has no value"
            : FormattableString.Invariant($"{term} = {Exact.ToDouble(_shares[term])}")));

    internal void Add(string term, Rational share)
    {
        if (_shares.TryAdd(term, share))
            _terms.Add(term);
        else
            _shares[term] = Exact.Reduce(_shares[term] + share);
    }

    internal void Fail(string term, Exception cause)
    {
        Add(term, Rational.Zero);
        (_failures ??= []).TryAdd(term, cause);
    }

    private Rational ShareOf(string term) => _failures?.GetValueOrDefault(term) is { } cause
        ? throw new InvalidOperationException($"Term '{term}' has no value at this selection, which breaks a limit.", cause)
        : _shares.GetValueOrDefault(term, Rational.Zero);
}
