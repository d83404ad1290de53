using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>Divides a polynomial's variables into sides, so that no monomial has two variables on one side.</summary>
internal static class Sides
{
    // The fewest sides are NP-hard to find, so the greedy colouring may use a few more than the degree.
    private const int SpareSides = 2;

    // Past this rank, the tables between the sides cost much to build, and none of the factorized methods gains by them.
    private const int HighRank = 100;

    /// <summary>
    /// Whether a quadratic has many products that no other product links. The tables between its sides then have at least that rank.
    /// </summary>
    public static bool HaveHighRank(Polynomial quadratic)
    {
        (int First, int Second)[] pairs =
            [.. from next in quadratic.Monomials where next.Indices.Length == 2 select (next.Indices[0], next.Indices[1])];
        ulong[] linked = Bits.Empty(quadratic.Variables.Size);
        int found = 0;
        for (int next = 0; next < pairs.Length && found < HighRank; next++)
        {
            (int first, int second) = pairs[next];
            if (Bits.Get(linked, first) || Bits.Get(linked, second))
                continue;
            found++;
            foreach ((int one, int other) in pairs)
            {
                if (one != first && one != second && other != first && other != second)
                    continue;
                Bits.Set(linked, one);
                Bits.Set(linked, other);
            }
        }

        return found == HighRank;
    }

    /// <summary>The side of each variable, or null when a few are not enough. Variables under one limit share a side.</summary>
    public static int[]? Find(Polynomial polynomial, int degree)
    {
        int[] leader = [.. Enumerable.Range(0, polynomial.Variables.Size)];
        foreach (LimitTree.Node root in polynomial.Limits.Roots)
            Array.ForEach(root.Limit.Variables, k => leader[k] = root.Limit.Variables[0]);

        var edgesAt = new List<int[]>?[leader.Length];
        foreach (Monomial monomial in polynomial.Monomials.Where(monomial => monomial.Indices.Length > 1))
        {
            int[] edge = Array.ConvertAll(monomial.Indices, k => leader[k]);
            if (edge.Distinct().Count() < edge.Length)
                return null;
            Array.ForEach(edge, k => (edgesAt[k] ??= []).Add(edge));
        }

        // The variable with the most sides ruled out goes next (DSATUR), which is exact for two sides.
        var ruledOut = new HashSet<int>?[leader.Length];
        int[] sides = [.. leader.Select(_ => -1)];
        var queue = new PriorityQueue<int, int>();
        for (int seed = 0; seed < leader.Length; seed++)
        {
            for (queue.Enqueue(seed, 0); queue.TryDequeue(out int k, out _);)
            {
                if (sides[k] >= 0)
                    continue;
                for (sides[k] = 0; ruledOut[k]?.Contains(sides[k]) == true;)
                    sides[k]++;
                if (sides[k] >= degree + SpareSides)
                    return null;
                foreach (int other in (edgesAt[k] ?? []).SelectMany(edge => edge))
                {
                    if (sides[other] < 0 && (ruledOut[other] ??= []).Add(sides[k]))
                        queue.Enqueue(other, -ruledOut[other]!.Count);
                }
            }
        }

        return Array.ConvertAll(leader, k => sides[k]);
    }
}
