namespace FbpoGen.Benchmarks.Sections;

/// <summary>The highest rank that is proved within a few seconds, by the number of blocks and their size.</summary>
internal static class ReachTable
{
    private const double Limit = 5;

    private static readonly int[] Blocks = [2, 3, 4, 6];
    private static readonly int[] Sizes = [100, 1000, 100_000];

    public static void Print() => Report.Table(
        $"The highest rank proved within {Limit} s on one thread",
        ["Blocks", .. Sizes.Select(size => $"{size:N0} variables each")],
        Blocks.Select(blocks => (string[])[$"{blocks}", .. Sizes.Select(size => Highest(blocks, size))]));

    private static string Highest(int blocks, int size)
    {
        string reached = "none";
        for (int rank = 2; ; rank++)
        {
            Modeling.Solution solution = new Instance($"cube-{blocks}-{rank}-{size}").ToProblem().Solve(Timing.Options(Limit));
            if (solution.Status != SolveStatus.Optimal)
                return reached;
            reached = $"{rank} ({Report.Time(solution.Statistics.Elapsed.TotalSeconds)})";
        }
    }
}
