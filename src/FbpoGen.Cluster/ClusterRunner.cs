using FbpoGen.Scheduling;

namespace FbpoGen.Cluster;

/// <summary>Runs one engine's stages on a cluster. The calling thread only waits and observes.</summary>
internal sealed class ClusterRunner(TaskBoard board, Roster roster, StopSignal stop, Action<Stage>? observe, Func<bool> isClosed)
    : IStageRunner, IDisposable
{
    private const int PollMilliseconds = 20;

    private readonly CancellationTokenSource _end = new();
    private Task? _following;
    private TimeSpan _lastObserved;

    public long Nodes => board.Nodes;

    public long ExactFallbacks => board.ExactFallbacks;

    public Stage Run(Stage stage, Goal goal, bool isBrief)
    {
        CancellationToken end = _end.Token;
        board.Post(stage, goal);
        for (Task changed = board.Changed; !board.IsFinished && !stop.IsSet; changed = board.Changed)
        {
            _following ??= Task.Run(() => roster.Run(end), CancellationToken.None);
            ObjectDisposedException.ThrowIf(isClosed(), typeof(ClusterClient));
            if (roster.Refusal is { } refusal)
                throw new ClusterException($"No worker can take the problem. {refusal}");
            if (observe is not null && stop.Elapsed - _lastObserved >= TaskRunner.ObserveEvery)
            {
                observe(board.Snapshot(closes: false));
                _lastObserved = stop.Elapsed;
            }

            changed.Wait(PollMilliseconds, CancellationToken.None);
        }

        return board.Snapshot(closes: true);
    }

    public void Dispose()
    {
        _end.Cancel();
        _end.Dispose();
    }
}
