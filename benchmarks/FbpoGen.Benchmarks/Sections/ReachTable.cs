namespace FbpoGen.Benchmarks.Sections;

/// <summary>The highest rank that is proved within a few seconds, by the spectrum, the number of blocks and their size.</summary>
internal static class ReachTable
{
    private const double Limit = 5;

    private static readonly int[] Ranks = [2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 64, 128];
    private static readonly int[] Sizes = [100, 1000, 100_000];

    private static readonly (string Family, int Blocks, string Flags)[] Rows =
    [
        ("steep", 2, ""), ("steep", 3, ""), ("steep", 4, ""), ("slow", 2, ""), ("slow", 3, ""),
        ("cube", 2, ""), ("cube", 3, ""), ("cube", 4, ""), ("cube", 6, ""), ("steep", 2, "-k10"), ("ball", 2, "-k5"),
    ];

    public static void Print() => Report.Table(
        $"The highest rank proved within {Limit} s on one thread",
        ["Family", "Blocks", .. Sizes.Select(size => $"{size:N0} variables each")],
        Rows.Select(row => (string[])
        [
            row.Family + row.Flags, $"{row.Blocks}",
            .. Sizes.Select(size => Highest(rank => $"{row.Family}-{row.Blocks}-{rank}-{size}{row.Flags}")),
        ]));

    private static string Highest(Func<int, string> nameAt)
    {
        string reached = "none";
        foreach (int rank in Ranks)
        {
            Modeling.Solution solution = new Instance(nameAt(rank)).ToProblem().Solve(Timing.Options(Limit));
            if (solution.Status != SolveStatus.Optimal)
                break;
            reached = $"{rank} ({Report.Time(solution.Statistics.Elapsed.TotalSeconds)})";
        }

        return reached;
    }
}
