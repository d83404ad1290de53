using System.Diagnostics;

namespace FbpoGen.Applications;

/// <summary>Holds one call to its time limit and its cancellation token, over the reduction and the solves that it makes.</summary>
internal sealed class SolveClock(SolveOptions? options, CancellationToken cancellationToken)
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private int _solves;

    public SolveOptions Options { get; } = options ?? new SolveOptions();

    public CancellationToken Token => cancellationToken;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    /// <summary>The options for a solve that starts now.</summary>
    /// <param name="translate">Puts that solve's progress in the caller's terms.</param>
    /// <param name="share">The share of the remaining time that it may use.</param>
    public SolveOptions Next(Func<SolveProgress, SolveProgress>? translate = null, double share = 1) => Options with
    {
        TimeLimit = Options.TimeLimit is { } limit
            ? TimeSpan.FromTicks((long)(Math.Max(0, (limit - Elapsed).Ticks) * share))
            : null,
        CheckpointSlot = Options.CheckpointSlot + _solves++,
        Progress = Options.Progress is { } progress
            ? new Relay(report => progress.Report((translate?.Invoke(report) ?? report) with { Elapsed = Elapsed }))
            : null,
    };

    public Outcome Solve(Modeling.Problem problem, Func<SolveProgress, SolveProgress>? translate = null, double share = 1)
    {
        Outcome outcome = Outcome.Of(problem.Solve(Next(translate, share), cancellationToken), problem.Blocks);
        return outcome with { Statistics = outcome.Statistics with { Elapsed = Elapsed } };
    }

    private sealed class Relay(Action<SolveProgress> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value);
    }
}
