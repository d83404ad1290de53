using System.Diagnostics;

namespace FbpoGen.Generator.Tests.Support;

/// <summary>An installed .NET SDK, and the framework that its projects target.</summary>
internal sealed record Sdk(string Host, string Framework)
{
    public static Sdk Current { get; } = new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", "net10.0");

    /// <summary>The oldest that the package supports, or null unless FBPO_DOTNET8 names its <c>dotnet</c>.</summary>
    public static Sdk? Oldest { get; } =
        Environment.GetEnvironmentVariable("FBPO_DOTNET8") is { Length: > 0 } host ? new(host, "net8.0") : null;

    /// <summary>Runs a command, and gives all that it printed.</summary>
    public async Task<string> Run(string folder, bool succeeds, params string[] arguments)
    {
        var start = new ProcessStartInfo(Host, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_NOLOGO"] = "1", ["DOTNET_CLI_UI_LANGUAGE"] = "en" },
        };

        // The SDK that runs the tests leaves its own paths in the environment, which another would follow.
        static bool IsPath(string name) =>
            name.StartsWith("MSBuild", StringComparison.Ordinal) || name.StartsWith("DOTNET_ROOT", StringComparison.Ordinal)
            || name is "DOTNET_HOST_PATH" or "MSBUILD_EXE_PATH";
        foreach (string name in this == Current ? [] : start.Environment.Keys.Where(IsPath).ToArray())
            start.Environment.Remove(name);

        using Process process = Process.Start(start)!;
        string output =
            string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        Assert.True(succeeds == (process.ExitCode == 0), output);
        return output.ReplaceLineEndings("\n");
    }
}
