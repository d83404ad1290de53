using System.Globalization;
using System.Numerics;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Tests.Solving;

internal static class Problems
{
    /// <summary>FBPO_TEST_SCALE multiplies the number of seeds, for a long run.</summary>
    public static int Scale { get; } =
        int.Parse(Environment.GetEnvironmentVariable("FBPO_TEST_SCALE") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>A sum of products with a random factor on every block.</summary>
    public static Problem Dense(int[] sizes, int terms, DataKind kind = DataKind.Generic, int seed = 1) =>
        new RandomProblems(seed) { Kind = kind, IsDense = true }.Create(sizes, terms);

    /// <summary>The parts that presolve leaves.</summary>
    public static IntegerProblem[] PartsOf(Problem problem) =>
    [
        .. problem.Linked
            .SelectMany(linked => Presolved.Of(new Draft(linked, problem.Sense), isMerged: false, Bounds.Exactly.Never).Parts)
            .Select(part => part.Problem),
    ];

    public static BigInteger IntervalBound(this IntegerProblem part) => new FormRanges(part, StopSignal.Never).Bound();

    public static ChainPlan Plan(IntegerProblem part, SolveMethod method) =>
        new ChainPlanner(part, [.. part.Blocks.Select((_, block) => new BlockForms(part, block))], method).Best();

    /// <summary>Whether the first value is at least as good as the second.</summary>
    public static bool IsNoWorse(this Problem problem, Rationals.Rational first, Rationals.Rational second) =>
        problem.Sense == Sense.Maximize ? first >= second : first <= second;
}

/// <summary>Runs its handler at once, on the solver's thread.</summary>
internal sealed class DirectProgress(Action<SolveProgress> handler) : IProgress<SolveProgress>
{
    public void Report(SolveProgress value) => handler(value);
}
