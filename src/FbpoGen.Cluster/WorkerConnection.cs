using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace FbpoGen.Cluster;

/// <summary>
/// An Orleans client that knows one worker's gateway and no other. A client that knew them all would send each grain's calls
/// through any of them, and lose a healthy worker when another hangs.
/// </summary>
internal sealed class WorkerConnection : IAsyncDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250), ClosingTime = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _closed = new();
    private readonly IHost _host;
    private volatile bool _hasFailed;

    public WorkerConnection(ClusterOptions options, IPEndPoint gateway)
    {
        _host = OrleansSetup.CreateHost(options).UseOrleansClient(client =>
        {
            client.UseStaticClustering(gateway);
            client.Configure<ClientMessagingOptions>(setup => setup.ResponseTimeout = OrleansSetup.ResponseTimeout);
            client.UseConnectionRetryFilter(async (_, token) =>
            {
                _hasFailed = true;
                await Task.Delay(RetryPause, token).ConfigureAwait(false);
                return true;
            });
            if (options.Certificate is { } certificate)
                client.UseTls(tls => SharedCertificate.Pin(tls, certificate));
        }).Build();
        CancellationToken closed = _closed.Token;
        Grains = Task.Run(() => Open(closed), CancellationToken.None);
    }

    /// <summary>Completes once the worker has accepted the connection, which is tried until then.</summary>
    public Task<IGrainFactory> Grains { get; }

    public bool IsOnFirstTry => !_hasFailed && !Grains.IsCompleted;

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync().ConfigureAwait(false);
        await OrleansSetup.Close(_host, Stop, ClosingTime).ConfigureAwait(false);
        _closed.Dispose();
    }

    private async Task<IGrainFactory> Open(CancellationToken closed)
    {
        await _host.StartAsync(closed).ConfigureAwait(false);
        return _host.Services.GetRequiredService<IGrainFactory>();
    }

    // A start that was cancelled throws here, having cleaned up after itself.
    private async Task Stop(CancellationToken deadline)
    {
        await Grains.ConfigureAwait(false);
        await _host.StopAsync(deadline).ConfigureAwait(false);
    }
}
