using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>
/// Estimates the speed-up on many cores. The cluster's own scheduler deals out real tasks, which run here one after another,
/// and their measured processor times advance a simulated clock.
/// </summary>
internal static class ClusterScaling
{
    private const int Size = 50;

    // Assumed, and not measured: a network's round trip, and the client's time for one outcome.
    private const double RoundTrip = 1e-3, ClientTime = 50e-6;

    public static void Print()
    {
        var random = new Random(1);
        Block[] blocks = [new("a", Size, Domain.Spin), new("b", Size, Domain.Spin)];
        var problem = new Problem(blocks, Enumerable.Range(0, Size).Select(row => new Term(
            new Factor(blocks[0], Weights.From(Enumerable.Range(0, Size).Select(k => k == row ? 1 : 0))),
            new Factor(blocks[1], Weights.From(Enumerable.Range(0, Size).Select(_ => random.Next(-1000, 1001)))))));
        int[] cores = [1, 64, 1000];
        (long Tasks, double Busy, double Clock)[] runs = Array.ConvertAll(cores, count => Simulate(problem, count));
        Report.Table(
            $"Estimated speed-up on a cluster, {Size} × {Size}",
            ["Cores", "Tasks", "Time in tasks", "Simulated time", "Speed-up"],
            runs.Select((run, k) => new[]
            {
                $"{cores[k]}", $"{run.Tasks}", Report.Time(run.Busy), Report.Time(run.Clock), $"{runs[0].Clock / run.Clock:F0}",
            }));
    }

    private static (long Tasks, double Busy, double Clock) Simulate(Problem problem, int cores)
    {
        StopSignal never = StopSignal.Never;
        IntegerProblem part = Presolved.Of(new Draft(problem.Linked[0], problem.Sense), isMerged: false, never).Parts[0].Problem;
        IEngine engine = Planner.Plan(new PreparedPart(part), SolveMethod.Branch, null, never)
            .CreateEngine!(new EngineSetup(VectorWidths.Widest, TakesShortcuts: true), never);
        ulong[][] empty = Array.ConvertAll(part.Blocks, block => Bits.Empty(block.Size));
        Candidate best = engine.Guess(new Candidate(part.Evaluate(empty), empty), never);
        ITaskWorker worker = engine.CreateWorker(never);
        var board = new TaskBoard();
        var running = new PriorityQueue<(long Ticket, TaskOutcome Outcome), double>();
        (long tasks, double busy, double clock) = (0, 0, 0);
        for (Stage? stage = engine.Begin(best); stage is not null; stage = engine.Advance(stage, best))
        {
            for (board.Post(stage, Goal.Optimum); !board.IsFinished; tasks++)
            {
                foreach ((long ticket, TaskOrder order) in board.Claim(cores - running.Count, spare: 0))
                {
                    TimeSpan before = Environment.CpuUsage.TotalTime;
                    TaskOutcome outcome = worker.Run(order);
                    double seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
                    running.Enqueue((ticket, outcome), clock + seconds + RoundTrip);
                    busy += seconds;
                }

                running.TryDequeue(out (long Ticket, TaskOutcome Outcome) first, out double arrival);
                clock = Math.Max(clock, arrival) + ClientTime;
                board.Complete(first.Ticket, first.Outcome);
            }

            stage = board.Snapshot(closes: true);
            best = stage.IsAuxiliary ? best : stage.Incumbent;
        }

        return (tasks, busy, clock);
    }
}
