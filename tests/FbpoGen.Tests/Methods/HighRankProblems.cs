using FbpoGen.Modeling;

namespace FbpoGen.Tests.Methods;

/// <summary>Seeded synthetic problems of the kinds that Relax and Pick are for.</summary>
internal static class HighRankProblems
{
    /// <summary>Product i has the coefficient 1000 / i to a power: 1 for a steep spectrum, and 0 for a flat one.</summary>
    public static Problem Falling(int[] sizes, int rank, double power = 1, int? lastAtMost = null, int seed = 1)
    {
        var random = new Random(seed);
        Block[] blocks =
        [
            .. sizes.Select((size, j) => new Block($"x{j}", size)
            {
                Limits = j == sizes.Length - 1 && lastAtMost is { } most ? [new CountLimit { AtMost = most }] : [],
            }),
        ];
        Factor On(Block block) =>
            new(block, Weights.From(Enumerable.Range(0, block.Size).Select(_ => random.Next(-999, 1000) + random.Next(-999, 1000))));
        return new Problem(
            blocks, [.. Enumerable.Range(1, rank).Select(i => new Term((long)(1000 / Math.Pow(i, power)), [.. blocks.Select(On)]))]);
    }

    /// <summary>
    /// A sum of a few outer products in floating point, whose entries are then rounded to so many decimals, if any are given.
    /// </summary>
    public static Table Rounded(int[] shape, int rank, int? decimals, int seed)
    {
        var random = new Random(seed);
        double[] entries = new double[shape.Aggregate((a, b) => a * b)];
        for (int product = 1; product <= rank; product++)
        {
            double[] outer = [1.0 / product];
            foreach (double[] vector in shape.Select(size => Bounds.Exactly.Vector(random, size)))
                outer = [.. outer.SelectMany(entry => vector.Select(next => entry * next))];
            for (int p = 0; p < entries.Length; p++)
                entries[p] += outer[p];
        }

        return Table.FromDense(
            shape,
            decimals is { } places
                ? Weights.From(entries.Select(entry => Math.Round((decimal)entry, places)))
                : Weights.From(entries));
    }

    public static Problem OfTable(Table table, Domain domain, int? lastAtMost = null)
    {
        Block[] blocks =
        [
            .. table.Shape.Select((size, j) => new Block($"x{j}", size, domain)
            {
                Limits = j == table.Shape.Count - 1 && lastAtMost is { } most ? [new CountLimit { AtMost = most }] : [],
            }),
        ];
        return new Problem(blocks, table.ToTerms(blocks));
    }
}
