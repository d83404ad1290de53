using System.Diagnostics;

namespace FbpoGen.Benchmarks.Tool;

/// <summary>Runs git and the SDK.</summary>
internal static class Shell
{
    /// <summary>The folder of the clone that these benchmarks were built in.</summary>
    public static string Clone => Run("git", "-C", AppContext.BaseDirectory, "rev-parse", "--show-toplevel").Trim();

    /// <summary>Returns what the program has printed, and throws if it fails.</summary>
    public static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };

        // A build server that stayed behind would hold the output open, and compete for the cores.
        (start.Environment["MSBUILDDISABLENODEREUSE"], start.Environment["UseSharedCompilation"]) = ("1", "false");
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"'{program} {string.Join(' ', arguments)}' has failed.\n{output}");
    }
}
