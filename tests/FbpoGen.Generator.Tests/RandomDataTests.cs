using System.Reflection;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Rationals;

namespace FbpoGen.Generator.Tests;

/// <summary>Random sums of products on awkward data, on each of the three solvers.</summary>
public class RandomDataTests
{
    private const int Classes = 30;

    private static readonly SolveOptions Auto = new() { Threads = 1 }, OnChain = Auto with { Method = SolveMethod.Search };

    public static TheoryData<int> Seeds => RandomTermTests.Seeds;

    /// <summary>In a checked build, any overflow in the generated loops would throw.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void In_a_checked_build_each_solver_finds_the_optimum(int seed) => Check(2 * seed, Build.Options);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void In_an_optimized_build_each_solver_finds_the_optimum(int seed) =>
        Check(2 * seed + 1, Build.Options.WithOverflowChecks(false).WithOptimizationLevel(OptimizationLevel.Release));

    private static void Check(int seed, CSharpCompilationOptions options)
    {
        var random = new Random(seed);
        SumOfProducts[] objectives = [.. Enumerable.Range(0, Classes).Select(_ => new SumOfProducts(random))];
        string[] sources = [.. objectives.Select((objective, index) => FixtureSource.Usings + objective.Source($"Random{index}"))];
        Assembly assembly = new Build(Build.Compile(sources).WithOptions(options)).Load();

        List<(string Case, string Solver)> runs = [];
        foreach ((SumOfProducts objective, int index) in objectives.Select((objective, index) => (objective, index)))
        {
            var problem = (StockedProblem)assembly.CreateInstance($"Random{index}")!;
            Exception? failure = Record.Exception(() => runs.AddRange([.. SmallRuns(random, objective, problem)]))
                ?? Record.Exception(() => runs.AddRange([.. LargerRuns(random, objective, problem)]));
            Assert.True(failure is null, $"{sources[index]}\n{failure}");
        }

        (string, string)[] expected =
        [
            ("Edge", "direct"), ("Edge", "general"), ("NearlyParallel", "direct"), ("larger", "direct"), ("forced Plain", "chain"),
            ("forced Edge", "chain"),
        ];
        Assert.All(expected, run => Assert.InRange(runs.Count(run.Equals), 3, int.MaxValue));
        Assert.All(runs.Where(run => run.Case is "Tiny" or "Coplanar" or "Plain"), run => Assert.Equal("direct", run.Solver));
        Assert.DoesNotContain(runs, run => run.Case.StartsWith("forced", StringComparison.Ordinal) && run.Solver == "direct");
    }

    // Against brute force.
    private static IEnumerable<(string, string)> SmallRuns(Random random, SumOfProducts objective, StockedProblem problem)
    {
        foreach (LotKind kind in (LotKind[])[.. Enum.GetValues<LotKind>(), .. Enumerable.Repeat(LotKind.Edge, 4)])
        {
            int bits = Math.Clamp((random.Next(2) == 0 ? 63 : 127) / objective.Degree - random.Next(7), 2, 62);
            var lots = new Lots(random, objective.Type, kind, bits);
            int largest = random.Next(objective.Blocks), others = Math.Max(1, objective.Blocks - 1);
            Stock StockOf(int block) => lots.Stock(block == largest ? random.Next(4, 6) : SizeUpTo(5 / others));
            problem.Stocks = [.. Enumerable.Range(0, objective.Blocks).Select(StockOf)];
            if (objective.Optimum(problem.Stocks) is not { } optimum)
            {
                Assert.Throws<InfeasibleException>(() => problem.Solved(Auto));
                continue;
            }

            SolveResult general = problem.AtRunTime().Solve(Auto);
            Assert.Equal((optimum, "general"), (general.ExactValue, Fixture.SolverOf(general.Statistics)));
            yield return (kind.ToString(), Solve(objective, problem, Auto, optimum));
            yield return ($"forced {kind}", Solve(objective, problem, OnChain, optimum));
        }

        int SizeUpTo(int most) => random.Next(8) == 0 ? 0 : random.Next(3) == 0 ? random.Next(1, most + 1) : most;
    }

    // Blocks that are large enough to be swept, against the general solver.
    private static IEnumerable<(string, string)> LargerRuns(Random random, SumOfProducts objective, StockedProblem problem)
    {
        foreach (LotKind kind in (LotKind[])[LotKind.Plain, LotKind.Tiny, LotKind.Coplanar, LotKind.Tiny, LotKind.Coplanar])
        {
            var lots = new Lots(random, objective.Type, kind, edgeBits: 0);
            problem.Stocks = [.. Enumerable.Range(0, objective.Blocks).Select(_ => lots.Stock(random.Next(3, 44 / objective.Blocks)))];
            Rational optimum = default;
            if (Record.Exception(() => optimum = problem.AtRunTime().Solve(Auto).ExactValue) is InfeasibleException)
                Assert.Throws<InfeasibleException>(() => problem.Solved(Auto));
            else
                yield return ("larger", Solve(objective, problem, Auto, optimum));
        }
    }

    private static string Solve(SumOfProducts objective, StockedProblem problem, SolveOptions options, Rational optimum)
    {
        (SolveResult solution, Selection<Lot>[] chosen) = problem.Solved(options);
        IReadOnlyList<int>[] indices = Array.ConvertAll(chosen, selection => selection.Indices);

        Assert.Equal((SolveStatus.Optimal, optimum), (solution.Status, solution.ExactValue));
        Assert.Equal(optimum, objective.ValueAt(problem.Stocks, indices));
        Assert.All(indices, (items, block) => Assert.True(objective.Allows(block, problem.Stocks[block], items)));
        Assert.All(chosen, selection => Assert.Equal(selection.Indices.Order(), selection.Select(lot => lot.Id)));
        return Fixture.SolverOf(solution.Statistics);
    }
}
