using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// Finds sets of blocks that can be complemented together without changing any term: each block's forms are all odd, and each
/// term has an even number of factors in the set. Complementing negates the gradient of the set's outermost block, and leaves
/// the blocks above alone, so that block needs only half of its directions whatever they are fixed at.
/// </summary>
internal sealed class SignSymmetry(IntegerProblem problem)
{
    // For each block that can be complemented, a bit for each term that this would negate.
    private readonly ulong[]?[] _negated =
        Array.ConvertAll(Indices.Below(problem.Blocks.Length), block => NegatedTerms(problem, block));

    /// <summary>Whether complementing every block at once leaves every term as it is.</summary>
    public static bool NegatesAll(IntegerProblem problem) =>
        Array.TrueForAll(Indices.Below(problem.Blocks.Length), block => NegatedTerms(problem, block) is not null)
        && Array.TrueForAll(problem.Terms, term => term.Factors.Count(form => form is not null) % 2 == 0);

    /// <summary>For each depth of an order, whether the block there is the outermost of such a set.</summary>
    public bool[] Find(int[] order)
    {
        bool[] symmetric = new bool[order.Length];
        List<ulong[]> independent = [];
        for (int depth = order.Length - 1; depth >= 0; depth--)
        {
            if (_negated[order[depth]]?.Clone() is not ulong[] rest)
                continue;

            // Elimination over GF(2), on each kept vector's lowest bit.
            foreach (ulong[] vector in independent)
            {
                bool overlaps = Bits.Get(rest, LowestBit(vector));
                for (int word = 0; overlaps && word < rest.Length; word++)
                    rest[word] ^= vector[word];
            }

            symmetric[depth] = LowestBit(rest) < 0;
            if (!symmetric[depth])
                independent.Add(rest);
        }

        return symmetric;
    }

    private static int LowestBit(ulong[] bits)
    {
        Bits.MemberEnumerator members = Bits.Members(bits);
        return members.MoveNext() ? members.Current : -1;
    }

    private static ulong[]? NegatedTerms(IntegerProblem problem, int block)
    {
        if (problem.Blocks[block].Limits is not null || problem.Constraints is not [])
            return null;
        ulong[] bits = Bits.Empty(problem.Terms.Length);
        for (int t = 0; t < problem.Terms.Length; t++)
        {
            if (problem.Terms[t].Factors[block] is not { } form)
                continue;
            if (!form.IsOdd)
                return null;
            Bits.Set(bits, t);
        }

        return bits;
    }
}
