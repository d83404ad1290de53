using System.Reflection;
using System.Text.RegularExpressions;

namespace FbpoGen.Tests;

internal static partial class Repository
{
    public static string Packages => Metadata(nameof(Packages));

    public static string Configuration =>
        typeof(Repository).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    public static string PathOf(string relative) => Path.Combine(Metadata(nameof(Repository)), relative);

    public static string Read(string relative) => File.ReadAllText(PathOf(relative));

    /// <summary>The fenced blocks of one language in some Markdown.</summary>
    public static string[] CodeBlocks(string markdown, string language = "csharp") =>
        [.. Fence().Matches(markdown).Where(match => match.Groups[1].Value == language).Select(match => match.Groups[2].Value)];

    private static string Metadata(string key) =>
        typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fence();
}
