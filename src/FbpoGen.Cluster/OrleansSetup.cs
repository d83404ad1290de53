using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Connections.Security;
using Orleans.Messaging;
using Orleans.Serialization;
using StackExchange.Redis;

namespace FbpoGen.Cluster;

/// <summary>What workers and clients configure alike.</summary>
internal static class OrleansSetup
{
    /// <summary>No call to a worker waits for a task to end, so one that takes this long has failed.</summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    /// <summary>A host that reads no configuration, logs nothing and leaves the process's signals alone.</summary>
    /// <exception cref="ArgumentException">The options cannot work.</exception>
    public static IHostBuilder CreateHost(ClusterOptions options)
    {
        if (options.Name is not { Length: > 0 and <= 60 }
            || !options.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
            throw new ArgumentException("A cluster's name has from 1 to 60 letters, digits and hyphens.");
        if (options.Certificate is { HasPrivateKey: false })
            throw new ArgumentException("The certificate has no private key.");
        return new HostBuilder().ConfigureServices(services =>
        {
            services.AddSingleton<IHostLifetime, SilentLifetime>();
            services.AddSerializer(serializer => serializer.AddAssembly(typeof(OrleansSetup).Assembly));
            services.Configure<Orleans.Configuration.ClusterOptions>(setup =>
                (setup.ClusterId, setup.ServiceId) = (options.Name, "fbpo"));
            if (options.Redis is not null)
                return;
            var table = new FileMembership(options.Name);
            services.AddSingleton<IMembershipTable>(table).AddSingleton<IGatewayListProvider>(table);
        });
    }

    // The text may hold a password, so no message repeats it.
    public static ConfigurationOptions ParseRedis(string configuration)
    {
        try
        {
            return ConfigurationOptions.Parse(configuration) is { EndPoints.Count: > 0 } options
                ? options
                : throw new FormatException();
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw new ArgumentException(
                "The Redis setting must be HOST:PORT, and may go on with options such as ,password=… or ,ssl=true.");
        }
    }

    // The handshake proves that the peer holds the key of the certificate that it presents. No authority or name is involved.
    public static void Pin(TlsOptions tls, X509Certificate2 certificate)
    {
        tls.LocalCertificate = certificate;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (presented, _, _) =>
            presented?.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span) ?? false;
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "fbpo";
    }

    /// <summary>Starts a host, or disposes of it and says why it failed.</summary>
    public static async Task Start(IHost host, Func<Exception, string> explain, CancellationToken cancellationToken)
    {
        try
        {
            await host.StartAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            host.Dispose();
            cancellationToken.ThrowIfCancellationRequested();
            Exception cause = error.GetBaseException();
            throw new ClusterException(
                cause is RedisException ? $"The Redis server cannot be used. {cause.Message}" : explain(cause), error);
        }
    }

    public static async ValueTask Stop(IHost host, TimeSpan patience)
    {
        using var deadline = new CancellationTokenSource(patience);
        await host.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync().ConfigureAwait(false);
    }

    private sealed class SilentLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
