namespace FbpoGen.Benchmarks.Sections;

/// <summary>Solvers side by side on the same instances.</summary>
internal static class Comparisons
{
    public static void Peers() =>
        Print("Against general solvers", Contender.All, 60, ["cube-2-3-1000", "cube-2-4-1000", "cube-3-3-1000"]);

    public static void Chain() => Print(
        "The generated chain",
        [Contender.Generated, Contender.RunTime, Contender.Looping],
        60,
        ["cube-2-3-1000", "cube-2-4-1000", "ball-2-6-200", "cube-3-3-1000", "cube-3-5-200"]);

    private static void Print(string title, Contender[] contenders, double limit, string[] names) => Report.Table(
        title,
        ["Instance", .. contenders.Select(contender => contender.Name)],
        names.Select(name => Row(new Instance(name), contenders, limit)));

    private static string[] Row(Instance instance, Contender[] contenders, double limit)
    {
        Timing[] timings = Contender.Agreeing(Array.ConvertAll(contenders, contender => contender.Solve(instance, limit)));
        return [instance.Name, .. timings.Select(timing => timing.ToString())];
    }
}
