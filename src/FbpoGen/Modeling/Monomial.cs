using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>A coefficient times a product of 0/1 variables.</summary>
public sealed class Monomial
{
    /// <summary>
    /// Creates a monomial from the indices of its variables. A repeated one counts once, and none gives a constant.
    /// </summary>
    public Monomial(Rational coefficient, params int[] variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        Coefficient = Exact.Checked(coefficient, nameof(coefficient));
        bool isRising = true;
        for (int k = 1; k < variables.Length; k++)
            isRising &= variables[k - 1] < variables[k];
        Indices = isRising ? [.. variables] : [.. variables.Distinct().Order()];
    }

    /// <summary>The coefficient, in lowest terms.</summary>
    public Rational Coefficient { get; }

    /// <summary>The indices of the variables, in rising order.</summary>
    public IReadOnlyList<int> Variables => Indices.AsReadOnly();

    internal int[] Indices { get; }

    /// <summary>The value of some monomials at a selection.</summary>
    internal static Rational Sum(IEnumerable<Monomial> monomials, ulong[] chosen) => Exact.Sum(
        monomials.Where(monomial => Array.TrueForAll(monomial.Indices, k => Bits.Get(chosen, k))), monomial => monomial.Coefficient);
}
