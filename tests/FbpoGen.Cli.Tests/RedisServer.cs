using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace FbpoGen.Cli.Tests;

/// <summary>A scratch Redis server on a free loopback port, which keeps nothing on disk.</summary>
internal sealed class RedisServer : IDisposable
{
    private const string Program = "redis-server";

    private readonly string _configuration;
    private Process _process;

    /// <param name="folder">Where its configuration goes.</param>
    /// <param name="settings">Lines to follow Debian's defaults.</param>
    public RedisServer(string folder, string settings = "")
    {
        using (var listener = new TcpListener(IPAddress.Loopback, 0))
        {
            listener.Start();
            Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        }

        _configuration = Path.Combine(folder, "redis.conf");
        File.WriteAllText(_configuration, $"bind 127.0.0.1\nprotected-mode yes\nport {Port}\nsave \"\"\ndir \"{folder}\"\n{settings}");
        _process = Start();
    }

    public static bool IsInstalled => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, Program)));

    public int Port { get; }

    public string Address => $"127.0.0.1:{Port}";

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void RestartEmpty()
    {
        Dispose();
        _process = Start();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private Process Start()
    {
        Process process = Process.Start(new ProcessStartInfo(Program, [_configuration]) { RedirectStandardOutput = true })!;
        string log = "";
        while (!log.Contains("Ready to accept connections", StringComparison.Ordinal))
            log += process.StandardOutput.ReadLine() ?? throw new IOException($"Redis did not start. {log}");
        return process;
    }
}
