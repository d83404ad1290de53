using System.ComponentModel;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>The exact value of each term at a solution.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TermShares
{
    private readonly Dictionary<string, Rational> _shares;

    internal TermShares(Dictionary<string, Rational> shares) => _shares = shares;

    /// <summary>The nearest number of the given type to a term's share.</summary>
    public T Round<T>(string term)
        where T : struct =>
        ResultConversion.To<T>(_shares.GetValueOrDefault(term, Rational.Zero), direction: 0)
        ?? throw ResultConversion.Overflow<T>($"The share of term '{term}'", "the solution's ExactValue");
}
