using System.Text.Json;
using System.Xml.Linq;

namespace FbpoGen.Cli.Tests;

/// <summary>The notices credit all that the tool ships. When one of these fails, run <c>python3 .ci/notices.py</c>.</summary>
public class NoticeTests
{
    private static readonly string Notices = Repository.Read("THIRD-PARTY-NOTICES.txt");

    [Fact]
    public void Every_package_in_the_tool_is_named_under_its_own_licence()
    {
        string[] credits = Notices.Split("\n\n");
        (string Name, string Folder)[] packages = [.. ShippedPackages()];

        Assert.Contains(packages, package => package.Name == "SkiaSharp.NativeAssets.Win32");
        Assert.All(packages, package => Assert.Contains(credits, credit =>
            credit.StartsWith($"{LicenceOf(package.Folder)}: ", StringComparison.Ordinal)
            && credit.Split('\n').Contains($"  {package.Name}")));
    }

    [Fact]
    public void The_font_s_licence_is_given_whole() =>
        Assert.Contains(Repository.Read("src/FbpoGen.Cli/Output/Plots/DejaVuSans.LICENSE.txt").Trim(), Notices);

    private static IEnumerable<(string Name, string Folder)> ShippedPackages()
    {
        JsonElement tool = JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "fbpo.deps.json"))).RootElement;
        return from entry in tool.GetProperty("targets").EnumerateObject().Last().Value.EnumerateObject()
               let library = tool.GetProperty("libraries").GetProperty(entry.Name)
               let hasFiles = entry.Value.EnumerateObject().Any(part => part.Name != "dependencies")
               where hasFiles && library.GetProperty("type").GetString() == "package"
               select (entry.Name.Split('/')[0], Path.Combine(Repository.Packages, library.GetProperty("path").GetString()!));
    }

    private static string LicenceOf(string folder) => XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single())
        .Descendants().Single(element => element.Name.LocalName == "license").Value;
}
