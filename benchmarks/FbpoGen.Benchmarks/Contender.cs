using FbpoGen.Benchmarks.Peers;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Solving;

namespace FbpoGen.Benchmarks;

/// <summary>A solver on one thread, given an instance and a time limit in seconds. Ours are timed from the raw weights.</summary>
internal sealed record Contender(string Name, Func<Instance, double, Timing> Solve)
{
    public static Contender Generated { get; } = new("Generated solver", (instance, limit) =>
    {
        Func<SolveOptions, (SolveStatus, Rationals.Rational)> solve = GeneratedSolvers.For(instance);
        return Timing.Warm(() => solve(Timing.Options(limit)));
    });

    public static Contender RunTime { get; } =
        new("Run-time API", (instance, limit) => Timing.Warm(() => instance.ToProblem().Solve(Timing.Options(limit))));

    public static Contender Enumerate { get; } = new("Enumerate alone", (instance, limit) =>
        Timing.Warm(() => instance.ToProblem().Solve(Timing.Options(limit, SolveMethod.Enumerate))));

    /// <summary>The run-time chain with the kernel that loops over the dimension at every level.</summary>
    public static Contender Looping { get; } = new("Looping kernels", (instance, limit) => Timing.Warm(() =>
    {
        Problem problem = instance.ToProblem();
        var layout = new ChainLayout(
            [.. Enumerable.Range(0, problem.Blocks.Count)],
            [.. problem.Blocks.Select(_ => instance.Rank)],
            [.. problem.Terms.Select(_ => (1 << problem.Blocks.Count) - 1)],
            (_, setup) => LibraryChain.CreateLevel(0, setup));
        return Solver.Solve(problem, null, layout, Timing.Options(limit), CancellationToken.None);
    }));

    /// <summary>Ours, then the general solvers that are installed.</summary>
    public static Contender[] All =>
    [
        Generated, RunTime, Enumerate, new("CP-SAT", CpSat.Solve),
        .. Scip.IsInstalled ? [new("SCIP", Scip.Solve)] : Array.Empty<Contender>(),
    ];

    /// <summary>Passes timings through, and throws if two proved values differ by more than a general solver's tolerance.</summary>
    public static Timing[] Agreeing(Timing[] timings) =>
        timings.Where(timing => timing.IsProved).All(timing => Math.Abs(timing.Value / timings[0].Value - 1) < 1e-5)
        ? timings
        : throw new InvalidOperationException($"The solvers disagree: {string.Join(", ", timings.Select(timing => timing.Value))}.");
}
