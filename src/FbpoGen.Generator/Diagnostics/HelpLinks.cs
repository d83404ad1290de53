using System.Reflection;

namespace FbpoGen.Generator.Diagnostics;

/// <summary>Where the manual explains each diagnostic.</summary>
internal static class HelpLinks
{
    // The build records the MSBuild property of this name, where the repository has an address.
    private static readonly string? LinkBase = typeof(HelpLinks).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .FirstOrDefault(entry => entry.Key == nameof(LinkBase))?.Value;

    /// <summary>The address of a rule's section, or null when the build knew of none.</summary>
    public static string? Of(string id) => LinkBase is null ? null : $"{LinkBase}docs/diagnostics.md#{id.ToLowerInvariant()}";
}
