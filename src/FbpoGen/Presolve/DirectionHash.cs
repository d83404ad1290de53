using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// Hashes items so that parallel ones collide: the ratio of two fixed linear combinations of an item's weights,
/// as a double or modulo a prime. A collision still needs an exact check, and a miss only leaves two items unmerged. A zero item
/// hashes to 0.
/// </summary>
internal static class DirectionHash
{
    private const ulong Prime = (1UL << 61) - 1;
    private const int MultiplierBits = 24;

    public static ulong[] Of(IntegerVector[] forms) =>
        forms.Max(form => form.BitLength) + MultiplierBits + IntegerVector.BitLengthOf(forms.Length) <= 53
            ? ByDivision(forms)
            : ByInversion(forms);

    // The combinations are exact, and equal ratios round alike.
    private static ulong[] ByDivision(IntegerVector[] forms)
    {
        ulong[] hashes = GC.AllocateUninitializedArray<ulong>(forms[0].Length);
        long[] above = new long[Math.Min(hashes.Length, 1024)], below = new long[above.Length];
        for (int start = 0; start < hashes.Length; start += above.Length)
        {
            int count = Math.Min(above.Length, hashes.Length - start);
            var random = new SplitMix(1);
            Array.Clear(above);
            Array.Clear(below);
            foreach (IntegerVector form in forms)
            {
                ReadOnlySpan<long> entries = form.Small.Slice(start, count);
                long first = (long)(random.Next() >> (64 - MultiplierBits)), second = (long)(random.Next() >> (64 - MultiplierBits));
                for (int k = 0; k < entries.Length; k++)
                    (above[k], below[k]) = (above[k] + first * entries[k], below[k] + second * entries[k]);
            }

            for (int k = 0; k < count; k++)
                hashes[start + k] = above[k] == 0
                    ? 0
                    : SplitMix.Mix(BitConverter.DoubleToUInt64Bits(Math.Abs((double)above[k] / below[k])));
        }

        return hashes;
    }

    private static ulong[] ByInversion(IntegerVector[] forms)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Multiply(ulong a, ulong b)
    {
        ulong high = Math.BigMul(a, b, out ulong low);
        return Reduce((low & Prime) + (high << 3 | low >> 61));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reduce(ulong value)
    {
        long folded = (long)((value & Prime) + (value >> 61) - Prime);
        return (ulong)(folded + (folded >> 63 & (long)Prime));
    }
}
