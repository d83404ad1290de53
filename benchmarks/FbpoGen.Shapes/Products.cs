using FbpoGen.Modeling;

namespace FbpoGen.Shapes;

/// <summary>Sums of products over two or three blocks, whose weights are integers from −100 to 100.</summary>
internal static class Products
{
    public static Instance Synthetic(int rank, int[] sizes, Random random)
    {
        long[] Item() => [.. Enumerable.Range(0, rank).Select(_ => (long)random.Next(-100, 101))];
        long[][][] blocks = Array.ConvertAll(sizes, size => Enumerable.Range(0, size).Select(_ => Item()).ToArray());
        Instance Of<TSolution>(Func<SolveOptions, CancellationToken, TSolution> solve, Func<TSolution, int> chosen)
            where TSolution : SolveResult =>
            new(options => solve(options, CancellationToken.None), () => AtRunTime(rank, blocks), found => chosen((TSolution)found));

        return (rank, blocks) switch
        {
            (2, [var x, var y]) => Of(new TwoProducts { X = x, Y = y }.Solve, best => best.X.Count + best.Y.Count),
            (3, [var x, var y]) => Of(new ThreeProducts { X = x, Y = y }.Solve, best => best.X.Count + best.Y.Count),
            (4, [var x, var y]) => Of(new FourProducts { X = x, Y = y }.Solve, best => best.X.Count + best.Y.Count),
            (2, [var x, var y, var z]) =>
                Of(new TwoTripleProducts { X = x, Y = y, Z = z }.Solve, best => best.X.Count + best.Y.Count + best.Z.Count),
            _ => throw new ArgumentException($"No problem class has {rank} products over {sizes.Length} blocks."),
        };
    }

    private static Problem AtRunTime(int rank, long[][][] items)
    {
        Block[] blocks = [.. items.Select((block, j) => new Block($"x{j}", block.Length))];
        Term Product(int k) => new([.. blocks.Select((block, j) => new Factor(block, Weights.From(items[j].Select(v => v[k]))))]);
        return new Problem(blocks, Enumerable.Range(0, rank).Select(Product));
    }
}

[FactorizedProblem]
internal sealed partial class TwoProducts
{
    [Block] public required long[][] X { get; init; }
    [Block] public required long[][] Y { get; init; }

    [Term(Repeat = 2)]
    private static long Product(Selection<long[]> x, Selection<long[]> y, int k) => x.Sum(v => v[k]) * y.Sum(v => v[k]);
}

[FactorizedProblem]
internal sealed partial class ThreeProducts
{
    [Block] public required long[][] X { get; init; }
    [Block] public required long[][] Y { get; init; }

    [Term(Repeat = 3)]
    private static long Product(Selection<long[]> x, Selection<long[]> y, int k) => x.Sum(v => v[k]) * y.Sum(v => v[k]);
}

[FactorizedProblem]
internal sealed partial class FourProducts
{
    [Block] public required long[][] X { get; init; }
    [Block] public required long[][] Y { get; init; }

    [Term(Repeat = 4)]
    private static long Product(Selection<long[]> x, Selection<long[]> y, int k) => x.Sum(v => v[k]) * y.Sum(v => v[k]);
}

[FactorizedProblem]
internal sealed partial class TwoTripleProducts
{
    [Block] public required long[][] X { get; init; }
    [Block] public required long[][] Y { get; init; }
    [Block] public required long[][] Z { get; init; }

    [Term(Repeat = 2)]
    private static long Product(Selection<long[]> x, Selection<long[]> y, Selection<long[]> z, int k) =>
        x.Sum(v => v[k]) * y.Sum(v => v[k]) * z.Sum(v => v[k]);
}
