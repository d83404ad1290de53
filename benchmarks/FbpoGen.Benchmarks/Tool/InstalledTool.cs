using System.ComponentModel;
using System.Diagnostics;

namespace FbpoGen.Benchmarks.Tool;

/// <summary>How one run of the tool ended.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Errors, double Seconds, long PeakBytes)
{
    public string Cost => $"{Report.Time(Seconds)}, {PeakBytes >> 20} MB";
}

/// <summary>Runs the tool that FBPO names, or else the fbpo on the path, on files in a scratch folder.</summary>
internal sealed class InstalledTool : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fbpo-benchmark-");

    public void Dispose() => _folder.Delete(recursive: true);

    public string Save(string name, IEnumerable<string> pieces)
    {
        string path = Path.Combine(_folder.FullName, name);
        using var file = new StreamWriter(path);
        foreach (string piece in pieces)
            file.Write(piece);
        return path;
    }

    /// <param name="arguments">The command line.</param>
    /// <param name="heapBytes">A cap on the managed heap, or 0 for none.</param>
    public Process Start(IEnumerable<string> arguments, long heapBytes = 0)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("FBPO") ?? "fbpo", arguments)
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_DATA_HOME"] = _folder.FullName, ["FBPO_REDIS"] = null },
        };
        if (heapBytes > 0)
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{heapBytes:X}";
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException("This section needs the fbpo tool. Install it, or set FBPO to its path.", error);
        }
    }

    /// <summary>Runs to the end. The peak memory is sampled every few milliseconds.</summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="heapBytes">A cap on the managed heap, or 0 for none.</param>
    /// <param name="endlessInput">Text to repeat on standard input for as long as the tool reads it.</param>
    /// <param name="patience">The seconds after which the tool is ended.</param>
    public ToolRun Run(IEnumerable<string> arguments, long heapBytes = 0, string? endlessInput = null, double patience = 60)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Start(arguments, heapBytes);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        if (endlessInput is not null)
            _ = Task.Run(() => Feed(process.StandardInput.BaseStream, endlessInput));
        long peak = 0;
        while (!process.WaitForExit(milliseconds: 5))
        {
            peak = Math.Max(peak, PeakOf(process));
            if (clock.Elapsed.TotalSeconds > patience)
                process.Kill();
        }

        return new ToolRun(process.ExitCode, output.Result, errors.Result.Trim(), clock.Elapsed.TotalSeconds, peak);
    }

    // The write fails once the tool has ended, which ends this task.
    private static void Feed(Stream input, string text)
    {
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(text, 1 << 14)));
        while (true)
            input.Write(bytes);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }
}
