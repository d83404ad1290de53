using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>One value of the support function, for 1,000 items in dimension 4.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private readonly double[] _direction = [0.3, -0.2, 0.4, 0.1], _vertex = new double[4];
    private Zonotope? _unrolled, _looping;

    /// <summary>The register size. 64 is the scalar reference.</summary>
    [ParamsSource(nameof(AcceleratedBits))]
    public int Bits { get; set; }

    public static IEnumerable<int> AcceleratedBits =>
        Enum.GetValues<VectorWidth>().Where(width => width <= VectorWidths.Widest).Select(width => 64 * (int)width);

    public static void Run() =>
        BenchmarkRunner.Run<KernelBenchmarks>(
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));

    [GlobalSetup]
    public void Setup()
    {
        StopSignal never = StopSignal.Never;
        var draft = new Draft(new Instance("cube-2-4-1000").ToProblem().Linked[0], Sense.Maximize);
        IntegerProblem problem = Presolved.Of(draft, isMerged: false, never).Parts[0].Problem;
        var image = new BlockImage(problem, 0, new BlockForms(problem, 0), ownAxes: default, (VectorWidth)(Bits / 64), never);
        (_unrolled, _looping) = (image.CreateZonotope<Kernel4>(), image.CreateZonotope<LoopingKernel>());
    }

    [Benchmark(Baseline = true)]
    public double Unrolled() => _unrolled!.Support(_direction, 0, _vertex).Upper;

    [Benchmark]
    public double UnrolledSinglePrecision() => _unrolled!.QuickSupport(_direction, 0, _vertex).Upper;

    [Benchmark]
    public double Looping() => _looping!.Support(_direction, 0, _vertex).Upper;
}
