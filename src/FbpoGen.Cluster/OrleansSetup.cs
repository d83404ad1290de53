using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Serialization;
using StackExchange.Redis;

namespace FbpoGen.Cluster;

/// <summary>What workers and clients configure alike.</summary>
internal static class OrleansSetup
{
    /// <summary>No call to a worker waits for a task to end, so one that takes this long has failed.</summary>
    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    /// <exception cref="ArgumentException">The options cannot work.</exception>
    public static async Task Check(ClusterOptions options, CancellationToken cancellationToken)
    {
        if (options.Name is not { Length: > 0 and <= 60 }
            || !options.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
            throw new ArgumentException("A cluster's name has from 1 to 60 letters, digits and hyphens.");
        if (options.Certificate is { } certificate)
            await SharedCertificate.Check(certificate, cancellationToken).ConfigureAwait(false);
        if (options.Redis is { } redis)
            RedisSetting.Parse(redis);
    }

    /// <summary>A host that reads no configuration, logs nothing and leaves the process's signals alone.</summary>
    public static IHostBuilder CreateHost(ClusterOptions options) => new HostBuilder().ConfigureServices(services =>
    {
        services.AddSingleton<IHostLifetime, SilentLifetime>();
        services.AddSerializer(serializer => serializer.AddAssembly(typeof(OrleansSetup).Assembly));
        services.Configure<Orleans.Configuration.ClusterOptions>(setup =>
            (setup.ClusterId, setup.ServiceId) = (options.Name, "fbpo"));
        if (options.Redis is null)
            services.AddSingleton<IMembershipTable>(new FileMembership(options.Name));
    });

    /// <summary>What went wrong, in words that do not repeat a password.</summary>
    public static string Explain(Exception error, ClusterOptions options)
    {
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            if (cause is RedisException or RedisTimeoutException)
                return RedisSetting.Explain(cause, options.Redis!);
        }

        return error.GetBaseException().Message;
    }

    /// <summary>
    /// Stops a host and disposes of it. That never fails, since nothing is left to do about it. Orleans may go on for minutes
    /// with a peer or a table that does not answer, so after <paramref name="patience"/> it is left to finish by itself.
    /// </summary>
    public static async Task Close(IHost host, Func<CancellationToken, Task> stop, TimeSpan patience)
    {
        await Task.Run(StopAndDispose).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        async Task StopAndDispose()
        {
            // The second half is for what Orleans does once it has given up on stopping in good order.
            using var deadline = new CancellationTokenSource(patience / 2);
            await stop(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await ((IAsyncDisposable)host).DisposeAsync().ConfigureAwait(false);
        }
    }

    private sealed class SilentLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
