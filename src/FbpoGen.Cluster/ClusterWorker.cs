using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace FbpoGen.Cluster;

/// <summary>An Orleans silo that runs tasks for a cluster's clients. Disposing of it leaves the cluster.</summary>
public sealed class ClusterWorker : IAsyncDisposable
{
    private readonly IHost _host;

    private ClusterWorker(IHost host, IPEndPoint endpoint) => (_host, Endpoint) = (host, endpoint);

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
        ConfigurationOptions? redis = cluster.Redis is null ? null : OrleansSetup.ParseRedis(cluster.Redis);
        IHostBuilder builder = OrleansSetup.CreateHost(cluster);
        (int siloPort, int gatewayPort) = FindPorts(worker);
        IHost host = builder.UseOrleans(silo =>
        {
            silo.Services.AddSingleton(worker).AddSingleton(cluster);
            silo.ConfigureEndpoints(worker.Address, siloPort, gatewayPort, listenOnAnyHostAddress: false);
            silo.Configure<SiloMessagingOptions>(setup => setup.ResponseTimeout = OrleansSetup.ResponseTimeout);

            // After a crash of every worker, a new one waits for the old ones' entries to go stale: three of these periods.
            silo.Configure<ClusterMembershipOptions>(setup =>
                setup.IAmAliveTablePublishTimeout = setup.TableRefreshTimeout = TimeSpan.FromSeconds(5));
            if (redis is not null)
                silo.UseRedisClustering(setup => setup.ConfigurationOptions = redis);
            if (cluster.Certificate is { } certificate)
                silo.UseTls(tls => OrleansSetup.Pin(tls, certificate));
        }).Build();
        string Explain(Exception cause) => $"The worker cannot join cluster '{cluster.Name}'. {cause.Message}";
        await OrleansSetup.Start(host, Explain, cancellationToken).ConfigureAwait(false);
        return new ClusterWorker(host, new IPEndPoint(worker.Address, siloPort));
    }

    /// <summary>Leaves the cluster. Clients hand this worker's unfinished tasks to the others.</summary>
    public ValueTask DisposeAsync() => OrleansSetup.Stop(_host, TimeSpan.FromSeconds(10));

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

    private static (int Silo, int Gateway) FindPorts(WorkerOptions worker)
    {
        try
        {
            using TcpListener silo = new(worker.Address, worker.Port ?? 0), gateway = new(worker.Address, worker.Port + 1 ?? 0);
            silo.Start();
            gateway.Start();
            return (((IPEndPoint)silo.LocalEndpoint).Port, ((IPEndPoint)gateway.LocalEndpoint).Port);
        }
        catch (SocketException error)
        {
            throw new ClusterException($"The worker cannot listen at {worker.Address}. {error.Message}", error);
        }
    }
}
