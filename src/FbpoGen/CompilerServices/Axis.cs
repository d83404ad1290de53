using System.Numerics;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>A block as one sum reads it: an item that is not chosen counts −1 when the sum is signed, and 0 otherwise.</summary>
internal readonly record struct Axis(Block Block, bool Signed)
{
    /// <summary>Such a sum plus a constant, on the block's own variables.</summary>
    public Factor FactorOf(Weights entries, Rational constant)
    {
        if (Signed == (Block.Domain == Domain.Spin))
            return new Factor(Block, entries, constant);

        // A spin s and a bit x are related by s = 2x − 1, and x = (s + 1) / 2.
        (Rational scale, Rational shift) = Signed ? (2, -1) : (new Rational(1, 2), new Rational(1, 2));
        (BigInteger negative, BigInteger positive) = entries.Numerators.SignedTotals();
        Rational total = new(negative + positive, entries.Denominator);
        return new Factor(Block, Weights.Sum([(scale, entries)]), constant + shift * total);
    }
}
