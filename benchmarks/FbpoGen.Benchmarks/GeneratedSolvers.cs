using FbpoGen.CompilerServices;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Benchmarks;

/// <summary>A problem class for each shape that the comparisons use.</summary>
internal static class GeneratedSolvers
{
    public static Func<SolveOptions, (SolveStatus, Rational)> For(Instance instance)
    {
        long[][][] x = Array.ConvertAll(
            instance.Weights, forms => forms[0].Select((_, item) => Array.ConvertAll(forms, form => form[item])).ToArray());
        return options => (x.Length, instance.Dimension) switch
        {
            (2, 3) => Checked(new TwoBlocksRank3 { X1 = x[0], X2 = x[1] }.Solve(options)),
            (2, 4) => Checked(new TwoBlocksRank4 { X1 = x[0], X2 = x[1] }.Solve(options)),
            (2, 6) => Checked(new TwoBlocksRank6 { X1 = x[0], X2 = x[1] }.Solve(options)),
            (3, 3) => Checked(new ThreeBlocksRank3 { X1 = x[0], X2 = x[1], X3 = x[2] }.Solve(options)),
            (3, 5) => Checked(new ThreeBlocksRank5 { X1 = x[0], X2 = x[1], X3 = x[2] }.Solve(options)),
            _ => throw new ArgumentException($"No problem class has the shape of {instance.Name}."),
        };
    }

    // Tiny instances may go to Branch, as they would for any user. A search must run on the generated chain.
    private static (SolveStatus, Rational) Checked(GeneratedSolution solution) =>
        solution.Statistics.UsedGeneratedSolver || solution.Statistics.Method != SolveMethod.Search
            ? (solution.Status, solution.ExactValue)
            : throw new InvalidOperationException("The generated chain did not run.");
}

[FactorizedProblem]
internal sealed partial class TwoBlocksRank3
{
    [Block] public required long[][] X1 { get; init; }
    [Block] public required long[][] X2 { get; init; }

    [Term(Repeat = 3)]
    private static long Product(Selection<long[]> x1, Selection<long[]> x2, int k) =>
        x1.Sum(v => v[k]) * x2.Sum(v => v[k]);
}

[FactorizedProblem]
internal sealed partial class TwoBlocksRank4
{
    [Block] public required long[][] X1 { get; init; }
    [Block] public required long[][] X2 { get; init; }

    [Term(Repeat = 4)]
    private static long Product(Selection<long[]> x1, Selection<long[]> x2, int k) =>
        x1.Sum(v => v[k]) * x2.Sum(v => v[k]);
}

[FactorizedProblem]
internal sealed partial class TwoBlocksRank6
{
    [Block] public required long[][] X1 { get; init; }
    [Block] public required long[][] X2 { get; init; }

    [Term(Repeat = 6)]
    private static long Product(Selection<long[]> x1, Selection<long[]> x2, int k) =>
        x1.Sum(v => v[k]) * x2.Sum(v => v[k]);
}

[FactorizedProblem]
internal sealed partial class ThreeBlocksRank3
{
    [Block] public required long[][] X1 { get; init; }
    [Block] public required long[][] X2 { get; init; }
    [Block] public required long[][] X3 { get; init; }

    [Term(Repeat = 3)]
    private static long Product(Selection<long[]> x1, Selection<long[]> x2, Selection<long[]> x3, int k) =>
        x1.Sum(v => v[k]) * x2.Sum(v => v[k]) * x3.Sum(v => v[k]);
}

[FactorizedProblem]
internal sealed partial class ThreeBlocksRank5
{
    [Block] public required long[][] X1 { get; init; }
    [Block] public required long[][] X2 { get; init; }
    [Block] public required long[][] X3 { get; init; }

    [Term(Repeat = 5)]
    private static long Product(Selection<long[]> x1, Selection<long[]> x2, Selection<long[]> x3, int k) =>
        x1.Sum(v => v[k]) * x2.Sum(v => v[k]) * x3.Sum(v => v[k]);
}
