using System.Diagnostics;
using FbpoGen.Checkpoints;
using FbpoGen.Modeling;
using FbpoGen.Solving;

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
    /// <param name="sharers">How many solves, this one included, share the time that is left.</param>
    public SolveOptions Next(Func<SolveProgress, SolveProgress>? translate = null, int sharers = 1) =>
        Options.After(Elapsed, sharers) with
        {
            CheckpointSlot = _solves++,
            ReportsSelections = false,
            Progress = Options.Progress is { } progress
                ? new ProgressRelay(report => progress.Report((translate?.Invoke(report) ?? report) with { Elapsed = Elapsed }))
                : null,
        };

    /// <inheritdoc cref="Checkpoint.BeginsWith"/>
    public bool? CheckpointBeginsWith(ISolvable model) =>
        Options.CheckpointPath is { } path ? Checkpoint.BeginsWith(path, model) : null;

    /// <param name="model">The model.</param>
    /// <param name="translate">Puts the solve's progress in the caller's terms.</param>
    /// <param name="sharers">How many solves, this one included, share the time that is left.</param>
    /// <param name="start">An assignment to start from.</param>
    /// <param name="slot">Its place in a checkpoint. By default that is the number of solves before it.</param>
    /// <param name="dependsOnEarlier">
    /// Whether the model comes from earlier answers, so that it replaces any other in its place.
    /// </param>
    public Outcome Solve(
        ISolvable model, Func<SolveProgress, SolveProgress>? translate = null, int sharers = 1, Assignment? start = null,
        int? slot = null, bool dependsOnEarlier = false)
    {
        SolveOptions next = Next(translate, sharers);
        next = next with
        {
            CheckpointSlot = slot ?? next.CheckpointSlot,
            CheckpointRole = dependsOnEarlier ? CheckpointRole.Step : CheckpointRole.Solve,
        };
        Outcome outcome = Solver.Solve(model, start, chain: null, next, cancellationToken).Outcome;
        return outcome with { Statistics = outcome.Statistics with { Elapsed = Elapsed } };
    }
}
