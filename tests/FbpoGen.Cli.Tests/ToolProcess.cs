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

    /// <param name="folder">The working folder, which also stands in for the user's application data.</param>
    /// <param name="script">A shell script that runs the tool as "$@", or null to run it directly.</param>
    /// <param name="arguments">The command line.</param>
    public ToolProcess(string folder, string? script, string[] arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] tool = [host, typeof(Tool).Assembly.Location, .. arguments];
        string[] command = script is null ? tool : ["sh", "-c", script, "sh", .. tool];
        _process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            Environment = { ["XDG_DATA_HOME"] = folder, ["FBPO_REDIS"] = null },
        })!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public bool HasExited => _process.HasExited;

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    /// <summary>Waits until a condition holds or the process has ended.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition() && !HasExited; Thread.Sleep(10))
            Assert.True(waited.Elapsed < Patience, Errors);
    }

    /// <summary>Waits for some text on standard error, which must come.</summary>
    public void WaitFor(string text, int times = 1)
    {
        WaitUntil(() => CountOf(text) >= times);
        Assert.True(CountOf(text) >= times, Errors);
    }

    /// <summary>Waits until a checkpoint has changed so many times, or the process has ended.</summary>
    public void WaitForSaves(string path, int count)
    {
        HashSet<string> seen = [];
        WaitUntil(() => Peek(path) is { } saved && seen.Add(saved) && seen.Count > count);
    }

    /// <summary>Sends signals, such as TERM, one straight after another.</summary>
    public void Signal(params string[] names)
    {
        string script = string.Join("; ", names.Select(name => $"kill -{name} {_process.Id} 2>/dev/null"));
        using Process kill = Process.Start("sh", ["-c", script]);
        kill.WaitForExit();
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
        JsonElement answer = JsonDocument.Parse(Output).RootElement;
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

    // Null before the first save, and on Windows also while a save is taking the file's place.
    private static string? Peek(string path)
    {
        try
        {
            return Convert.ToHexString(File.ReadAllBytes(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
            text.Append(line).Append('\n');
    }
}
