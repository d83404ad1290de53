using System.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Planning;

/// <summary>
/// Finds sets of blocks that can be complemented together without changing any term: each block's forms are all odd, and each
/// term has an even number of factors in the set. Complementing negates the gradient of the set's outermost block, and leaves
/// the blocks above alone, so that block needs only half of its directions whatever they are fixed at.
/// </summary>
internal sealed class SignSymmetry(IntegerProblem problem)
{
    // For each block that can be complemented, a bit for each term that this would negate.
    private readonly BigInteger?[] _negated = [.. Enumerable.Range(0, problem.Blocks.Length).Select(block => NegatedTerms(problem, block))];

    /// <summary>For each depth of an order, whether the block there is the outermost of such a set.</summary>
    public bool[] Find(int[] order)
    {
        bool[] symmetric = new bool[order.Length];
        Dictionary<long, BigInteger> byLeadingBit = [];
        for (int depth = order.Length - 1; depth >= 0; depth--)
        {
            if (_negated[order[depth]] is not { } rest)
                continue;
            while (!rest.IsZero && !byLeadingBit.TryAdd(rest.GetBitLength(), rest))
                rest ^= byLeadingBit[rest.GetBitLength()];
            symmetric[depth] = rest.IsZero;
        }

        return symmetric;
    }

    private static BigInteger? NegatedTerms(IntegerProblem problem, int block)
    {
        if (problem.Blocks[block].Limits is not null)
            return null;
        byte[] bits = new byte[problem.Terms.Length / 8 + 1];
        for (int t = 0; t < problem.Terms.Length; t++)
        {
            if (problem.Terms[t].Factors[block] is not { } form)
                continue;
            if (!form.IsOdd)
                return null;
            bits[t / 8] |= (byte)(1 << t % 8);
        }

        return new BigInteger(bits, isUnsigned: true);
    }
}
