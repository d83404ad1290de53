using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.GrainDirectory;
using Orleans.Runtime.Hosting;

namespace FbpoGen.Cluster;

/// <summary>One spell of a worker in its cluster. Orleans never takes a silo back, so each spell needs a new one.</summary>
internal sealed class WorkerSilo : IAsyncDisposable
{
    private static readonly TimeSpan CheckPeriod = TimeSpan.FromSeconds(2), LeavingTime = TimeSpan.FromSeconds(10);

    private readonly ClusterOptions _cluster;
    private readonly FatalErrors _fatalErrors = new();
    private readonly IHost _host;

    private WorkerSilo(ClusterOptions cluster, WorkerOptions worker, WorkerPorts ports)
    {
        _cluster = cluster;
        _host = OrleansSetup.CreateHost(cluster).UseOrleans(silo =>
        {
            silo.Services.AddSingleton(worker).AddSingleton(cluster).AddSingleton<IFatalErrorHandler>(_fatalErrors);
            silo.ConfigureEndpoints(worker.Address, ports.Silo, ports.Gateway, listenOnAnyHostAddress: false);
            silo.Configure<SiloMessagingOptions>(setup => setup.ResponseTimeout = OrleansSetup.ResponseTimeout);
            silo.AddGrainDirectory(GrainDirectoryAttribute.DEFAULT_GRAIN_DIRECTORY, (_, _) => new NoDirectory());

            // After a crash of every worker, a new one waits for the old ones' entries to go stale: three of these periods.
            silo.Configure<ClusterMembershipOptions>(setup =>
                setup.IAmAliveTablePublishTimeout = setup.TableRefreshTimeout = TimeSpan.FromSeconds(5));
            if (cluster.Redis is { } redis)
                silo.UseRedisClustering(setup => setup.ConfigurationOptions = RedisSetting.Parse(redis));
            if (cluster.Certificate is { } certificate)
                silo.UseTls(tls => SharedCertificate.Pin(tls, certificate));
        }).Build();
    }

    /// <exception cref="ClusterException">The cluster cannot be joined.</exception>
    public static async Task<WorkerSilo> Join(
        ClusterOptions cluster, WorkerOptions worker, WorkerPorts ports, CancellationToken cancellationToken)
    {
        var silo = new WorkerSilo(cluster, worker, ports);
        try
        {
            await silo._host.StartAsync(cancellationToken).ConfigureAwait(false);
            return silo;
        }
        catch (Exception error)
        {
            // Orleans refuses to stop a silo that has not finished starting, and that would leave its ports open.
            ISiloLifecycleSubject stages = silo._host.Services.GetRequiredService<ISiloLifecycleSubject>();
            await OrleansSetup.Close(silo._host, stages.OnStop, CheckPeriod).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            throw new ClusterException(
                $"The worker cannot join cluster '{cluster.Name}'. {OrleansSetup.Explain(error, cluster)}", error);
        }
    }

    /// <summary>Returns, with the reason, once clients can no longer find this silo.</summary>
    public async Task<string> WaitUntilDropped(CancellationToken cancellationToken)
    {
        bool wasReadable = true;
        while (true)
        {
            await Task.Delay(CheckPeriod, cancellationToken).ConfigureAwait(false);
            try
            {
                if (await FindWhyDropped(cancellationToken).ConfigureAwait(false) is { } reason)
                    return reason;
                if (!wasReadable)
                    _cluster.Log?.Invoke("The list of workers can be read again.");
                wasReadable = true;
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                // The solves that know this worker can still use it, so it stays.
                if (wasReadable)
                    _cluster.Log?.Invoke($"The worker waits for the list of workers. {OrleansSetup.Explain(error, _cluster)}");
                wasReadable = false;
            }
        }
    }

    public async ValueTask DisposeAsync() => await OrleansSetup.Close(_host, _host.StopAsync, LeavingTime).ConfigureAwait(false);

    private async Task<string?> FindWhyDropped(CancellationToken cancellationToken)
    {
        IMembershipTable table = _host.Services.GetRequiredService<IMembershipTable>();
        SiloAddress address = _host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;

        // A table that is gone cannot be read until it has been made again. This leaves any other as it is.
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellationToken).ConfigureAwait(false);
        MembershipTableData rows = await table.ReadRowAsync(address, cancellationToken).ConfigureAwait(false);
        return rows.TryGet(address)?.Item1.Status switch
        {
            null => "The list of workers has lost this one.",
            not SiloStatus.Active => "The cluster has taken this worker for dead.",
            _ => _fatalErrors.HasOccurred ? "Orleans has given up on this worker." : null,
        };
    }

    // Orleans's own handler aborts the whole process.
    private sealed class FatalErrors : IFatalErrorHandler
    {
        private volatile bool _hasOccurred;

        public bool HasOccurred => _hasOccurred;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            _hasOccurred = true;
    }
}
