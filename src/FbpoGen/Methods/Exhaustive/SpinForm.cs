using System.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Presolve.Spins;

namespace FbpoGen.Methods.Exhaustive;

/// <summary>
/// A <see cref="SpinQuadratic"/> as a dense matrix, in the order of the walk. Spin 0 is the reference, and each later spin is the one
/// most tightly coupled to those before it.
/// </summary>
internal sealed class SpinForm
{
    public SpinForm(PolynomialPart part)
    {
        (int count, Offset, List<Coupling> listed) = SpinQuadratic.Of(part);
        BigInteger[][] couplings = [.. Enumerable.Range(0, count).Select(_ => new BigInteger[count])];
        foreach ((int first, int second, BigInteger weight) in listed)
            couplings[second][first] = couplings[first][second] += weight;

        int[] order = Order(couplings);
        Couplings = Array.ConvertAll(order, i => Array.ConvertAll(order, j => couplings[i][j]));
        VariableAt = Array.ConvertAll(order, spin => spin - 1);
        IsSymmetric = part.Limits.Length == 0 && Array.TrueForAll(Couplings[0], coupling => coupling.IsZero);
    }

    public BigInteger Offset { get; }

    public BigInteger[][] Couplings { get; }

    /// <summary>The part's variable at each spin, from spin 1 on.</summary>
    public int[] VariableAt { get; }

    /// <summary>Whether flipping every variable changes nothing, as in a cut.</summary>
    public bool IsSymmetric { get; }

    public int Count => Couplings.Length;

    /// <summary>
    /// For each spin k, and one past the last, a bound on the couplings among spins k and later. Where that suffix has
    /// been solved it is the optimum, and <paramref name="solved"/> lists those from the shortest suffix on.
    /// </summary>
    public BigInteger[] SuffixBounds(BigInteger[] solved)
    {
        var bounds = new BigInteger[Count + 1];
        for (int k = Count - 1; k >= 0; k--)
        {
            bounds[k] = Count - 1 - k < solved.Length
                ? solved[Count - 1 - k]
                : Couplings[k].Skip(k + 1).Aggregate(bounds[k + 1], (sum, coupling) => sum + BigInteger.Abs(coupling));
        }

        return bounds;
    }

    private static int[] Order(BigInteger[][] couplings)
    {
        BigInteger[] totals = Array.ConvertAll(
            couplings, row => row.Aggregate(BigInteger.Zero, (sum, next) => sum + BigInteger.Abs(next)));
        var pulls = new BigInteger[couplings.Length];
        List<int> order = [0], rest = [.. Enumerable.Range(1, couplings.Length - 1)];
        while (rest.Count > 0)
        {
            rest.ForEach(spin => pulls[spin] += BigInteger.Abs(couplings[order[^1]][spin]));
            order.Add(rest.MaxBy(spin => pulls[spin] + totals[spin]));
            rest.Remove(order[^1]);
        }

        return [.. order];
    }
}
