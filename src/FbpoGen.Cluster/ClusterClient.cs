using System.Diagnostics;
using FbpoGen.Scheduling;
using FbpoGen.Solving;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace FbpoGen.Cluster;

/// <summary>A connection to a cluster's workers. Set it as <see cref="SolveOptions.Cluster"/> to solve on them.</summary>
public sealed class ClusterClient : SolveCluster, IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private readonly IHost _host;
    private readonly Action<string>? _log;
    private bool _isDisposed;

    private ClusterClient(IHost host, Action<string>? log) => (_host, _log) = (host, log);

    /// <summary>Connects to a cluster that has at least one worker, or gets one within a few seconds.</summary>
    /// <exception cref="ArgumentException">The options cannot work.</exception>
    /// <exception cref="ClusterException">No worker accepts the connection.</exception>
    public static async Task<ClusterClient> ConnectAsync(
        ClusterOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new ClusterOptions();
        ConfigurationOptions? redis = options.Redis is null ? null : OrleansSetup.ParseRedis(options.Redis);
        var waited = new Stopwatch();
        IHost host = OrleansSetup.CreateHost(options).UseOrleansClient(client =>
        {
            client.Configure<ClientMessagingOptions>(setup => setup.ResponseTimeout = OrleansSetup.ResponseTimeout);
            client.Configure<GatewayOptions>(setup => setup.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2));
            client.UseConnectionRetryFilter(async (error, token) =>
            {
                waited.Start();
                await Task.Delay(250, token).ConfigureAwait(false);
                return waited.Elapsed < Patience && error.GetBaseException() is not (RedisException or ClusterException);
            });
            if (redis is not null)
                client.UseRedisClustering(setup => setup.ConfigurationOptions = redis);
            if (options.Certificate is { } certificate)
                client.UseTls(tls => OrleansSetup.Pin(tls, certificate));
        }).Build();
        string Explain(Exception cause) => cause is ClusterException ? cause.Message : NoWorker(options);
        await OrleansSetup.Start(host, Explain, cancellationToken).ConfigureAwait(false);
        return new ClusterClient(host, options.Log);
    }

    /// <summary>Closes the connection.</summary>
    public ValueTask DisposeAsync() =>
        Interlocked.Exchange(ref _isDisposed, true) ? ValueTask.CompletedTask : OrleansSetup.Stop(_host, TimeSpan.FromSeconds(2));

    internal override IStageRunner CreateRunner(byte[] recipe, byte[] layout, StopSignal stop, Action<Stage>? observe)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (recipe.Length > Recipe.MostBytes)
            throw new ClusterException(
                $"The problem takes {recipe.Length} bytes, and a worker accepts at most {Recipe.MostBytes}.");
        var board = new TaskBoard();
        var roster = new Roster(
            _host.Services.GetRequiredService<IMembershipTable>(),
            silo => new WorkerLink(
                _host.Services.GetRequiredService<IGrainFactory>(), silo, new Shipment(recipe, layout), board, _log),
            _log);
        return new ClusterRunner(board, roster, stop, observe, () => _isDisposed);
    }

    private static string NoWorker(ClusterOptions options) =>
        $"No worker of cluster '{options.Name}' accepted a connection. Start one with 'fbpo worker', and give both sides the same "
        + "cluster name, Redis server and certificate.";
}
