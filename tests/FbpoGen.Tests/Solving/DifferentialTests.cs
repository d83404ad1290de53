using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Tests.Solving;

/// <summary>Every method, width and thread count against brute force, and Search against Enumerate on larger problems.</summary>
public class DifferentialTests
{
    private static readonly SolveMethod[] Methods =
        [.. Enum.GetValues<SolveMethod>().Except([SolveMethod.Exhaustive, SolveMethod.Semidefinite, SolveMethod.Intersect])];

    private static readonly VectorWidth[] Widths = Enum.GetValues<VectorWidth>();

    [Theory]
    [InlineData(false, false, 390)]
    [InlineData(true, false, 390)]
    [InlineData(false, true, 65)]
    [InlineData(true, true, 65)]
    public void Small_problems_have_the_optimum_of_brute_force(bool limits, bool squares, int seeds)
    {
        for (int seed = 0; seed < seeds * Problems.Scale; seed++)
        {
            Problem problem = new RandomProblems(seed) { Limits = limits, Squares = squares }.Small();
            Rational? optimum = BruteForce.Optimum(problem);
            if (optimum is null)
                Assert.Throws<InfeasibleException>(() => problem.Solve());
            foreach (SolveMethod method in optimum is null ? [] : Methods)
                AssertOptimum(optimum!.Value, problem, OptionsFor(seed, method), seed);
        }
    }

    [Theory]
    [InlineData(new[] { 150, 150 }, 2, false)]
    [InlineData(new[] { 60, 70 }, 3, false)]
    [InlineData(new[] { 22, 25 }, 4, false)]
    [InlineData(new[] { 9, 10, 11 }, 3, false)]
    [InlineData(new[] { 12, 12, 12, 12 }, 2, false)]
    [InlineData(new[] { 30, 40 }, 2, true)]
    [InlineData(new[] { 13, 40 }, 3, true)]
    [InlineData(new[] { 12, 12, 12 }, 2, true)]
    public void Search_agrees_with_Enumerate(int[] sizes, int terms, bool limits)
    {
        for (int seed = 0; seed < 13 * Problems.Scale; seed++)
        {
            // Enumerating data this wide is all in BigInteger, and too slow for a quick test.
            var random = new RandomProblems(seed) { Limits = limits, IsDense = seed % 2 == 0 };
            Problem problem =
                random.Create(random.Kind == DataKind.Wide ? Array.ConvertAll(sizes, size => Math.Min(size, 7)) : sizes, terms);
            if (Record.Exception(() => problem.Explain()) is InfeasibleException)
                continue;
            Solution enumerated = problem.Solve(OptionsFor(seed + 1, SolveMethod.Enumerate));
            AssertOptimum(enumerated.ExactValue, problem, OptionsFor(seed, SolveMethod.Search), seed);
        }
    }

    // The kind of data has the period 13, so every combination of the four turns up.
    private static SolveOptions OptionsFor(int seed, SolveMethod method) => new()
    {
        Method = method,
        Threads = 1 + seed % 3,
        Width = Widths[seed / 3 % Widths.Length],
        TakesShortcuts = seed / 12 % 2 == 0,
    };

    private static void AssertOptimum(Rational optimum, Problem problem, SolveOptions options, int seed)
    {
        Solution solution = problem.Solve(options);
        Assert.True(
            solution.Status == SolveStatus.Optimal && solution.ExactValue == optimum
                && problem.FindViolation(solution.Assignment) is null,
            $"Seed {seed}, {options.Method}: {solution.Status} {solution.ExactValue}, but the optimum is {optimum}.");
    }
}
