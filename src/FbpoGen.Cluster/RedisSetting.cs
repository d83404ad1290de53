using System.Net;
using System.Security.Authentication;
using StackExchange.Redis;

namespace FbpoGen.Cluster;

/// <summary>Reads <see cref="ClusterOptions.Redis"/>, and explains failures. It may hold a password, which no message shows.</summary>
internal static class RedisSetting
{
    private const string Form = "The Redis setting must be HOST:PORT, and may go on with options such as ,password=… or ,ssl=true.";

    /// <exception cref="ArgumentException">The text is not a configuration.</exception>
    public static ConfigurationOptions Parse(string text)
    {
        ConfigurationOptions redis;
        try
        {
            redis = ConfigurationOptions.Parse(text);
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            throw new ArgumentException(Form);
        }

        // A URL would pass for the name of a host, and errors would repeat it with its password.
        bool hasUrl = redis.EndPoints.OfType<DnsEndPoint>().Any(server => server.Host.AsSpan().ContainsAny('/', '@'));
        return redis.EndPoints.Count == 0 || hasUrl ? throw new ArgumentException(Form) : redis;
    }

    /// <summary>Why the server could not be used, and what to change.</summary>
    public static string Explain(Exception error, string text)
    {
        string? password = Parse(text).Password is { Length: > 0 } given ? given : null;
        return $"The Redis server cannot be used. {Reason(error, password)}";
    }

    private static string Reason(Exception error, string? password)
    {
        Exception cause = error.GetBaseException();
        bool Says(string code) => cause.Message.Contains(code, StringComparison.Ordinal);
        bool isShutOut = Says("NOAUTH") || Says("WRONGPASS");
        if (isShutOut)
            return password is null ? "It needs a password: add ,password=… to its address." : "It does not accept the password.";

        bool isSilent = error is RedisConnectionException or TimeoutException && cause is not AuthenticationException;
        if (isSilent)
            return "It does not answer. Check that it runs, and for another machine, bind and requirepass in its redis.conf.";

        // The client's own message may quote the address, password and all.
        return password is null ? cause.Message : cause.Message.Replace(password, "…", StringComparison.Ordinal);
    }
}
