using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>The automatic choice against each forced method, on shapes near the planner's borders and on the known cliffs.</summary>
internal static class PlannerGrid
{
    private static readonly SolveMethod[] Forced =
        [SolveMethod.Search, SolveMethod.Enumerate, SolveMethod.Branch, SolveMethod.Relax, SolveMethod.Pick];

    private static readonly string[] Names =
    [
        "cube-2-7-100000x12", "cube-2-3-100000x12", "cube-2-4-100000x20", "cube-2-5-10000x24", "cube-2-2-100000",
        "cube-2-4-1000", "cube-2-6-40", "cube-2-7-40", "cube-2-8-36", "cube-2-8-1000x24", "cube-2-12-30", "ball-2-6-1000x30",
        "lattice-2-5-200", "cube-3-3-12", "cube-3-5-14", "cube-3-4-1000x1000x6", "cube-4-4-8", "cube-20-2-2", "cube-20-4-2",
        "cube-12-3-2",
        "cube-2-4-30-exactly8", "cube-2-7-24-most6",
        "steep-2-5-1000", "steep-2-24-40", "steep-3-5-300", "slow-2-6-1000", "steep-2-16-500-k30", "steep-2-16-500-k100",
    ];

    private static readonly (int Rank, int Size)[] Quadratics = [(2, 200), (3, 14), (2, 20)];

    public static void Print() => Report.Table(
        "The planner",
        ["Shape", "Auto", .. Forced.Select(method => method.ToString()), "Within three times the best, plus 50 ms"],
        Shapes().Select(shape => Row(shape.Name, shape.Problem)));

    private static IEnumerable<(string Name, Problem Problem)> Shapes()
    {
        foreach (string name in Names)
            yield return (name, new Instance(name).ToProblem());
        foreach ((int rank, int size) in Quadratics)
            yield return ($"three-block quadratic, rank {rank}, size {size}", Quadratic(rank, size));
        foreach (string name in BusinessData.Cliffs)
            yield return (name, BusinessData.Create(name));
    }

    private static string[] Row(string name, Problem problem)
    {
        Timing auto = Timing.Warm(problem, 10);
        Timing[] forced = Array.ConvertAll(Forced, method => Timing.Warm(problem, Math.Max(0.2, auto.Seconds), method));
        double best = Contender.Agreeing([auto, .. forced]).Where(timing => timing.IsProved).Select(timing => timing.Seconds)
            .DefaultIfEmpty(0).Min();
        return [name, $"{auto} ({problem.Explain().Method})", .. forced.Select(timing => timing.ToString()),
            auto.Seconds <= 3 * best + 0.05 ? "yes" : "NO"];
    }

    /// <summary>Each two of three blocks share this many products.</summary>
    private static Problem Quadratic(int rank, int size)
    {
        var random = new SplitMix(1);
        Block[] blocks = [new("x", size), new("y", size), new("z", size)];
        Factor On(int block) =>
            new(blocks[block % 3], Weights.From(Enumerable.Range(0, size).Select(_ => (long)(random.Next() % 201) - 100)));
        return new Problem(blocks, Enumerable.Range(0, 3 * rank).Select(t => new Term(On(t), On(t + 1))));
    }
}
