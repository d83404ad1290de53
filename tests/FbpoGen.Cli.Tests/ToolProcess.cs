using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace FbpoGen.Cli.Tests;

/// <summary>The tool in a process of its own, which a test can kill.</summary>
internal sealed class ToolProcess : IDisposable
{
    // Only a hang lasts this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly StringBuilder _output = new(), _errors = new();

    /// <param name="folder">Stands in for the user's application data.</param>
    /// <param name="arguments">The command line.</param>
    public ToolProcess(string folder, params string[] arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        _process = Process.Start(new ProcessStartInfo(host, [typeof(Tool).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_DATA_HOME"] = folder, ["FBPO_REDIS"] = null },
        })!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public bool HasExited => _process.HasExited;

    public string Errors
    {
        get
        {
            lock (_errors)
                return _errors.ToString();
        }
    }

    /// <summary>Waits until a condition holds or the process has ended.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition() && !HasExited; Thread.Sleep(10))
            Assert.True(waited.Elapsed < Patience, Errors);
    }

    public int CountOf(string text) => Errors.Split(text).Length - 1;

    public int ExitCode()
    {
        WaitUntil(() => false);
        _process.WaitForExit();
        return _process.ExitCode;
    }

    /// <summary>The value of a JSON answer that must be optimal.</summary>
    public string Optimum()
    {
        Assert.True(ExitCode() == 0, Errors);
        JsonElement answer = JsonDocument.Parse(_output.ToString()).RootElement;
        Assert.Equal("optimal", answer.GetProperty("status").GetString());
        return answer.GetProperty("value").GetString()!;
    }

    /// <summary>Ends the process as kill -9 does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
            text.AppendLine(line);
    }
}
