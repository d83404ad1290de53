using System.Numerics;

namespace FbpoGen.Presolve.Spins;

/// <summary>A weight on the product of two different spins.</summary>
internal readonly record struct Coupling(int First, int Second, BigInteger Weight);

/// <summary>
/// A quadratic part in spins: 4 × value = Offset + Σ weight × first × second. Spin 0 is the reference, and variable k is 1 when spin
/// k + 1 agrees with it. So linear terms are couplings too, and flipping every spin changes nothing.
/// </summary>
/// <param name="Count">The number of spins.</param>
/// <param name="Offset">The constant.</param>
/// <param name="Couplings">None is zero.</param>
internal sealed record SpinQuadratic(int Count, BigInteger Offset, List<Coupling> Couplings)
{
    public static SpinQuadratic Of(PolynomialPart part)
    {
        var fields = new BigInteger[part.Size];
        List<Coupling> couplings = new(part.Monomials.Length);
        BigInteger offset = 0;
        foreach ((BigInteger coefficient, int[] indices) in part.Monomials)
        {
            // 4x = 2 + 2s, and 4xy = 1 + s + t + st.
            BigInteger share = indices.Length == 1 ? 2 * coefficient : coefficient;
            offset += share;
            foreach (int k in indices)
                fields[k] += share;
            if (indices is [int first, int second])
                couplings.Add(new Coupling(first + 1, second + 1, share));
        }

        for (int k = 0; k < fields.Length; k++)
        {
            if (!fields[k].IsZero)
                couplings.Add(new Coupling(0, k + 1, fields[k]));
        }

        return new SpinQuadratic(part.Size + 1, offset, couplings);
    }
}
