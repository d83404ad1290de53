using System.Net;

namespace FbpoGen.Cluster;

/// <summary>
/// An Orleans silo that runs tasks for a cluster's clients. If the cluster drops it, it joins again. Disposing of it leaves
/// the cluster.
/// </summary>
public sealed class ClusterWorker : IAsyncDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    private readonly ClusterOptions _cluster;
    private readonly WorkerOptions _worker;
    private readonly WorkerPorts _ports;
    private readonly CancellationTokenSource _leave = new();
    private readonly Task _serving;
    private bool _isDisposed;

    private ClusterWorker(ClusterOptions cluster, WorkerOptions worker, WorkerPorts ports, WorkerSilo silo)
    {
        (_cluster, _worker, _ports) = (cluster, worker, ports);
        Endpoint = new IPEndPoint(worker.Address, ports.Silo);
        _serving = Serve(silo, _leave.Token);
    }

    /// <summary>Where the other workers reach this one. Clients know it by this name too.</summary>
    public IPEndPoint Endpoint { get; }

    /// <summary>Joins a cluster, or founds it.</summary>
    /// <exception cref="ArgumentException">
    /// The options cannot work, or would listen beyond loopback without a certificate.
    /// </exception>
    /// <exception cref="ClusterException">The cluster cannot be joined.</exception>
    public static async Task<ClusterWorker> StartAsync(
        ClusterOptions? cluster = null, WorkerOptions? worker = null, CancellationToken cancellationToken = default)
    {
        (cluster, worker) = (cluster ?? new ClusterOptions(), worker ?? new WorkerOptions());
        Check(cluster, worker);
        await OrleansSetup.Check(cluster, cancellationToken).ConfigureAwait(false);
        WorkerPorts ports = new WorkerPorts(worker.Port ?? 0, worker.Port + 1 ?? 0).FindFree(worker.Address);
        WorkerSilo silo = await WorkerSilo.Join(cluster, worker, ports, cancellationToken).ConfigureAwait(false);
        return new ClusterWorker(cluster, worker, ports, silo);
    }

    /// <summary>Leaves the cluster. Clients hand this worker's unfinished tasks to the others.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isDisposed, true))
            return;
        await _leave.CancelAsync().ConfigureAwait(false);
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _leave.Dispose();
    }

    private static void Check(ClusterOptions cluster, WorkerOptions worker)
    {
        string? fault = worker switch
        {
            { Threads: < 1 or > 1024 } => "A worker has from 1 to 1024 threads.",
            { Port: < 1 or >= IPEndPoint.MaxPort } => "A worker's port is from 1 to 65534.",
            _ when IPAddress.IsLoopback(worker.Address) => null,
            _ when cluster.Certificate is null =>
                "Listening beyond loopback needs mutual TLS. Give every worker and client the same certificate.",
            _ when cluster.Redis is null => "Listening beyond loopback needs a Redis server, to keep the list of workers.",
            _ when worker.Address.Equals(IPAddress.Any) || worker.Address.Equals(IPAddress.IPv6Any) =>
                "A worker needs the one address that others reach it at, and not a wildcard.",
            _ => null,
        };
        if (fault is not null)
            throw new ArgumentException(fault);
    }

    // Ends by being cancelled.
    private async Task Serve(WorkerSilo first, CancellationToken leave)
    {
        for (WorkerSilo silo = first; ; silo = await Rejoin(leave).ConfigureAwait(false))
        {
            await using (silo.ConfigureAwait(false))
            {
                string reason = await silo.WaitUntilDropped(leave).ConfigureAwait(false);
                _cluster.Log?.Invoke($"{reason} It will join again.");
            }
        }
    }

    private async Task<WorkerSilo> Rejoin(CancellationToken leave)
    {
        for (string? lastFault = null; ; await Task.Delay(RetryPause, leave).ConfigureAwait(false))
        {
            try
            {
                WorkerPorts ports = _ports.FindFree(_worker.Address);
                WorkerSilo silo = await WorkerSilo.Join(_cluster, _worker, ports, leave).ConfigureAwait(false);
                _cluster.Log?.Invoke($"Worker {Endpoint} is back in cluster '{_cluster.Name}'.");
                return silo;
            }
            catch (Exception error) when (!leave.IsCancellationRequested)
            {
                if (error.Message != lastFault)
                    _cluster.Log?.Invoke($"{error.Message} It keeps trying.");
                lastFault = error.Message;
            }
        }
    }
}
