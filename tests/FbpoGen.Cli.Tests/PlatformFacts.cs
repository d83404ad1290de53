namespace FbpoGen.Cli.Tests;

internal static class SkipReasons
{
    public static string? Linux => OperatingSystem.IsLinux() ? null : "This needs Linux's signals and devices.";

    public static string? Redis => Linux ?? (RedisServer.IsInstalled ? null : "Install redis-server to run this.");
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = SkipReasons.Linux;
}

internal sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = SkipReasons.Linux;
}

internal sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() => Skip = SkipReasons.Redis;
}
