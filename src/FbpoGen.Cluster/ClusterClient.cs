using System.Diagnostics;
using FbpoGen.Scheduling;
using FbpoGen.Solving;

namespace FbpoGen.Cluster;

/// <summary>A connection to a cluster's workers. Set it as <see cref="SolveOptions.Cluster"/> to solve on them.</summary>
public sealed class ClusterClient : SolveCluster, IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8), MostPatience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    private readonly WorkerList _workers;
    private readonly Action<string>? _log;
    private bool _isDisposed;

    private ClusterClient(ClusterOptions options) => (_workers, _log) = (new WorkerList(options), options.Log);

    /// <summary>Connects to a cluster that has at least one worker, or gets one within a few seconds.</summary>
    /// <exception cref="ArgumentException">The options cannot work.</exception>
    /// <exception cref="ClusterException">No worker accepts the connection.</exception>
    public static async Task<ClusterClient> ConnectAsync(
        ClusterOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new ClusterOptions();
        await OrleansSetup.Check(options, cancellationToken).ConfigureAwait(false);
        var client = new ClusterClient(options);
        try
        {
            return await client.ReachAnyWorker(cancellationToken).ConfigureAwait(false)
                ? client
                : throw new ClusterException(NoWorker(options));
        }
        catch (Exception error)
        {
            await client.DisposeAsync().ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            if (error is ClusterException)
                throw;
            throw new ClusterException(OrleansSetup.Explain(error, options), error);
        }
    }

    /// <summary>Closes the connection.</summary>
    public ValueTask DisposeAsync() => Interlocked.Exchange(ref _isDisposed, true) ? ValueTask.CompletedTask : _workers.DisposeAsync();

    internal override IStageRunner CreateRunner(byte[] recipe, byte[] layout, StopSignal stop, Action<Stage>? observe)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (recipe.Length > Recipe.MostBytes)
            throw new ClusterException(
                $"The problem takes {recipe.Length} bytes, and a worker accepts at most {Recipe.MostBytes}.");
        var board = new TaskBoard();
        var shipment = new Shipment(recipe, layout);
        var roster = new Roster(_workers, worker => new WorkerLink(_workers, worker, shipment, board, _log), _log);
        return new ClusterRunner(board, roster, stop, observe, () => _isDisposed);
    }

    private static string NoWorker(ClusterOptions options) =>
        $"No worker of cluster '{options.Name}' accepted a connection. Start one with 'fbpo worker', and give both sides the same "
        + "cluster name, Redis server and certificate.";

    private async Task<bool> ReachAnyWorker(CancellationToken cancellationToken)
    {
        await _workers.Open(cancellationToken).ConfigureAwait(false);
        var waited = Stopwatch.StartNew();

        // On a busy machine, a first connection can take long and still succeed.
        while (waited.Elapsed < (_workers.IsConnecting ? MostPatience : Patience))
        {
            await _workers.Refresh(cancellationToken).ConfigureAwait(false);
            Task[] connections = [.. _workers.Active.Select(_workers.Connect)];
            Task first = await Task.WhenAny([.. connections, Task.Delay(RetryPause, cancellationToken)]).ConfigureAwait(false);
            await first.ConfigureAwait(false);
            if (connections.Contains(first))
                return true;
        }

        return false;
    }
}
