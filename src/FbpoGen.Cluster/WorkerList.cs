using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FbpoGen.Cluster;

/// <summary>A worker that the membership table lists as active.</summary>
/// <param name="Silo">Its name, which changes each time it joins.</param>
/// <param name="Gateway">Where it listens for clients.</param>
internal sealed record ListedWorker(SiloAddress Silo, IPEndPoint Gateway);

/// <summary>A client's view of Orleans's membership table, with a connection to each worker. All its solves share this.</summary>
internal sealed class WorkerList : IAsyncDisposable
{
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(2);

    private readonly ClusterOptions _options;
    private readonly IHost _tableHost;
    private readonly IMembershipTable _table;
    private readonly Dictionary<ListedWorker, WorkerConnection> _connections = [];
    private volatile ListedWorker[] _active = [];
    private bool _isDisposed;

    public WorkerList(ClusterOptions options)
    {
        // This host is never started. It is the only way to Orleans's table for Redis.
        _tableHost = OrleansSetup.CreateHost(options).UseOrleansClient(client =>
        {
            if (options.Redis is { } redis)
                client.UseRedisClustering(setup => setup.ConfigurationOptions = RedisSetting.Parse(redis));
        }).Build();
        _table = _tableHost.Services.GetRequiredService<IMembershipTable>();
        _options = options;
    }

    /// <summary>The workers that were active when the table was last read.</summary>
    public IReadOnlyList<ListedWorker> Active => _active;

    /// <summary>Whether some worker has neither accepted nor refused its connection yet.</summary>
    public bool IsConnecting
    {
        get
        {
            lock (_connections)
                return _connections.Values.Any(connection => connection.IsOnFirstTry);
        }
    }

    /// <summary>Connects to the table, which is made if no worker has made it yet.</summary>
    public Task Open(CancellationToken cancellationToken) =>
        _table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellationToken);

    /// <summary>Reads the table, and closes the connections to workers that are no longer active.</summary>
    public async Task Refresh(CancellationToken cancellationToken)
    {
        MembershipTableData table = await _table.ReadAllAsync(cancellationToken).ConfigureAwait(false);
        _active =
        [
            .. from row in table.Members
               let entry = row.Item1
               where entry.Status == SiloStatus.Active
               select new ListedWorker(entry.SiloAddress, new IPEndPoint(entry.SiloAddress.Endpoint.Address, entry.ProxyPort)),
        ];
        _ = CloseAllBut(_active);
    }

    /// <summary>The way to a worker's grains, once it has accepted a connection.</summary>
    public Task<IGrainFactory> Connect(ListedWorker worker)
    {
        lock (_connections)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, typeof(ClusterClient));
            if (!_connections.TryGetValue(worker, out WorkerConnection? connection))
                connection = _connections[worker] = new WorkerConnection(_options, worker.Gateway);
            return connection.Grains;
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (_connections)
            _isDisposed = true;
        await Task.WhenAll(CloseAllBut([]), OrleansSetup.Close(_tableHost, _ => Task.CompletedTask, ClosingTime))
            .ConfigureAwait(false);
    }

    private Task CloseAllBut(ListedWorker[] kept)
    {
        List<WorkerConnection> unlisted = [];
        lock (_connections)
        {
            foreach (ListedWorker worker in _connections.Keys.Except(kept).ToList())
            {
                unlisted.Add(_connections[worker]);
                _connections.Remove(worker);
            }
        }

        return Task.WhenAll(unlisted.Select(connection => connection.DisposeAsync().AsTask()));
    }
}
