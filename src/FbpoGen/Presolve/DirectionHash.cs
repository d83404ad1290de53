using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// Hashes items so that parallel ones collide: the ratio of two fixed linear combinations of an item's weights,
/// modulo a prime. A collision still needs an exact check, and a miss only leaves two items unmerged.
/// </summary>
internal static class DirectionHash
{
    private const ulong Prime = (1UL << 61) - 1;

    public static ulong[] Of(IReadOnlyList<IntegerVector> forms)
    {
        int count = forms[0].Length;
        ulong[] above = new ulong[count], below = new ulong[count];
        var random = new SplitMix(1);
        foreach (IntegerVector form in forms)
            Accumulate(form, random.Next() % Prime, above, random.Next() % Prime, below);

        // One inversion serves all items: above[k] takes the product of the denominators before k, then the inverse up to k.
        ulong product = 1;
        for (int k = 0; k < count; k++)
        {
            below[k] = Math.Max(below[k], 1);
            above[k] = Multiply(above[k], product);
            product = Multiply(product, below[k]);
        }

        ulong inverse = (ulong)BigInteger.ModPow(product, Prime - 2, Prime);
        for (int k = count - 1; k >= 0; k--)
        {
            above[k] = Multiply(above[k], inverse);
            inverse = Multiply(inverse, below[k]);
        }

        return above;
    }

    private static void Accumulate(IntegerVector form, ulong first, ulong[] above, ulong second, ulong[] below)
    {
        ReadOnlySpan<long> small = form.Small;
        BigInteger prime = Prime;
        for (int k = 0; k < above.Length; k++)
        {
            long signed = small.IsEmpty ? (long)(form[k] % prime) : small[k];
            ulong residue = Reduce((ulong)signed + 3 * Prime);
            above[k] = Reduce(above[k] + Multiply(residue, first));
            below[k] = Reduce(below[k] + Multiply(residue, second));
        }
    }

    private static ulong Multiply(ulong a, ulong b)
    {
        ulong high = Math.BigMul(a, b, out ulong low);
        return Reduce((low & Prime) + (high << 3 | low >> 61));
    }

    private static ulong Reduce(ulong value)
    {
        long folded = (long)((value & Prime) + (value >> 61) - Prime);
        return (ulong)(folded + (folded >> 63 & (long)Prime));
    }
}
