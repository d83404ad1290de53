using System.Diagnostics;
using FbpoGen;
using FbpoGen.Shapes;

// For each shape that is named, prints: the seconds of a generated solve and of the run-time API, the bytes that a generated solve
// allocates beyond its chosen indices on new items and on the same ones again, the solver that ran, and the sum of the optima.
const int Rounds = 10;
var options = new SolveOptions { Threads = 1 };
foreach (string shape in args)
{
    Instance[] instances = Instance.Of(shape);
    double total = instances.Sum(instance => instance.Solve(options).Value);
    if (total != instances.Sum(instance => instance.Build().Solve(options).Value))
        throw new InvalidOperationException($"The generated solver and the run-time API disagree on {shape}.");

    // The first few rounds are over before the runtime has optimized all of the engine.
    (double generated, double runTime) = (double.MaxValue, double.MaxValue);
    for (int round = 0; round < Rounds; round++)
    {
        generated = Math.Min(generated, Seconds(instances, instance => instance.Solve(options)));
        runTime = Math.Min(runTime, Seconds(instances, instance => instance.Build().Solve(options)));
    }

    double onNew = instances.Average(Bytes);
    double onSame = instances.Average(instance => Math.Min(Bytes(instance), Bytes(instance)));
    string solver = Solver(instances[0].Solve(options).Statistics);
    Console.WriteLine($"{shape} {generated:G4} {runTime:G4} {onNew:F0} {onSame:F0} {solver} {total}");
}

// The mean over the instances, in the quickest of the passes that fit in a third of a second.
static double Seconds(Instance[] instances, Func<Instance, SolveResult> solve)
{
    double least = double.MaxValue;
    for (long first = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(first).TotalSeconds < 1 / 3.0;)
    {
        long start = Stopwatch.GetTimestamp();
        foreach (Instance instance in instances)
            solve(instance);
        least = Math.Min(least, Stopwatch.GetElapsedTime(start).TotalSeconds / instances.Length);
    }

    return least;
}

double Bytes(Instance instance)
{
    long before = GC.GetAllocatedBytesForCurrentThread();
    SolveResult solution = instance.Solve(options);
    return GC.GetAllocatedBytesForCurrentThread() - before - sizeof(int) * instance.Chosen(solution);
}

static string Solver(SolveStatistics statistics) => statistics switch
{
#if !RELEASE_1_0
    { UsedDirectSolver: true } => "direct",
#endif
    { UsedGeneratedSolver: true } => "chain",
    _ => "general",
};
