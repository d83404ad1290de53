using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>Finds the items of a block that no term, constraint or limit tells apart.</summary>
internal static class EqualItems
{
    /// <summary>For each item of an original block, the next in a ring of equal ones. An item with no equal is its own next.</summary>
    public static int[] Rings(IntegerProblem problem, int block)
    {
        IntegerVector[] weights =
        [
            .. problem.AllTerms.SelectMany(term => term.Factors.Where((_, j) => problem.OriginalOf(j) == block))
                .OfType<IntegerForm>().Distinct().Select(form => form.Weights),
        ];
        int[] groups = problem.Blocks[block].Limits?.GroupOf ?? new int[problem.Blocks[block].Size];
        ulong[] hashes = Array.ConvertAll(groups, group => (ulong)group);
        foreach (IntegerVector vector in weights)
        {
            for (int item = 0; item < hashes.Length; item++)
                hashes[item] = SplitMix.Mix(
                    hashes[item] + 1 + (ulong)(vector.IsSmall ? vector.Small[item] : (long)(vector[item] % long.MaxValue)));
        }

        // An item that only shares a hash stays alone, which is as sound.
        int[] next = Indices.Below(groups.Length);
        Dictionary<ulong, int> firsts = new(groups.Length);
        for (int item = 0; item < next.Length; item++)
        {
            if (firsts.TryAdd(hashes[item], item))
                continue;
            int first = firsts[hashes[item]];
            if (groups[first] == groups[item] && Array.TrueForAll(weights, vector => vector.Compare(first, item) == 0))
                (next[item], next[first]) = (next[first], item);
        }

        return next;
    }
}
