using System.Reflection;
using System.Text.Json;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Tests;

/// <summary>The links from diagnostics and from the packed README to the repository.</summary>
public sealed class LinkTests : IDisposable
{
    private const string Commit = "0123456789abcdef0123456789abcdef01234567";
    private const string Base = $"https://example.com/team/fbpo/blob/{Commit}/";
    private const string Unlinked =
        "[Away](https://example.org/a), [up](#top), `terms[0](x)`\n```csharp\nf[i](\"a\\n;%3B$(B)\");\n```\n";
    private const string Readme = $"The [`fbpo` tool](docs/tool.md#commands), ![a plot](docs/a.png).\n\n{Unlinked}";

    private static readonly string[] RuleFiles = ["Rules", "RuleIds", "HelpLinks"];

    private readonly string _folder = Directory.CreateTempSubdirectory("fbpogen-links-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData("https://example.com/team/fbpo", Base)]
    [InlineData("https://user:swordfish@example.com/team/fbpo.git/", Base)]
    [InlineData("git@example.com:team/fbpo.git", Base)]
    [InlineData("ssh://git@example.com:2222/team/fbpo.git", Base)]
    [InlineData("https://example.com:8443/a/b/c.d.git", $"https://example.com:8443/a/b/c.d/blob/{Commit}/")]
    [InlineData("https://example.com/team/fbpo.git?token=swordfish", "")]
    [InlineData("https://example.com/team/project/_git/fbpo", "")]
    [InlineData("git@alias:team/fbpo.git", "")]
    [InlineData("/srv/git.d/fbpo.git", "")]
    [InlineData("../fbpo.git", "")]
    [InlineData(null, "")]
    public async Task The_base_is_the_page_of_the_remote_at_the_commit_and_holds_no_secret(string? remote, string expected)
    {
        WriteRepository(remote);

        Assert.Equal(expected, (await MSBuild("-t:ResolveLinkBase", "-getProperty:LinkBase")).Trim());
    }

    [Theory]
    [InlineData("-p:RepositoryUrl=https://example.com/team/fbpo.git", Base)]
    [InlineData("-p:LinkBase=https://example.org/files", "https://example.org/files/")]
    public async Task A_property_comes_before_the_remote(string property, string expected)
    {
        WriteRepository("https://example.net/fork/fbpo");

        Assert.Equal(expected, (await MSBuild("-t:ResolveLinkBase", "-getProperty:LinkBase", property)).Trim());
    }

    [Theory]
    [InlineData("git@example.com:team/fbpo.git", $"The [`fbpo` tool]({Base}docs/tool.md#commands), [a plot]({Base}docs/a.png).")]
    [InlineData(null, "The `fbpo` tool, a plot.")]
    public async Task The_readme_s_relative_links_become_absolute_or_plain_text(string? remote, string firstLine)
    {
        WriteRepository(remote);
        Write("README.md", Readme);

        await MSBuild("-t:PackReadme", "-p:ReadmeSource=README.md", "-p:IntermediateOutputPath=packed/");

        Assert.Equal($"{firstLine}\n\n{Unlinked}", File.ReadAllText(Path.Combine(_folder, "packed", "README.md")));
    }

    [Fact]
    public async Task The_generator_is_built_with_the_base()
    {
        string output = await MSBuild(
            Repository.PathOf("src/FbpoGen.Generator"), "-t:GetAssemblyAttributes", "-getItem:AssemblyAttribute",
            $"-p:LinkBase={Base}");

        Assert.Contains(
            JsonDocument.Parse(output).RootElement.GetProperty("Items").GetProperty("AssemblyAttribute").EnumerateArray(),
            attribute => attribute.TryGetProperty("_Parameter2", out JsonElement value) && value.GetString() == Base);
    }

    [Fact]
    public void With_a_base_each_rule_links_to_its_own_section()
    {
        string[] manual = Repository.Read("docs/diagnostics.md").Split('\n');
        DiagnosticDescriptor[] rules = RulesBuiltWith($"""[assembly: System.Reflection.AssemblyMetadata("LinkBase", "{Base}")]""");

        Assert.All(rules, rule => Assert.Equal($"{Base}docs/diagnostics.md#fbpo{rule.Id[4..]}", rule.HelpLinkUri));
        Assert.All(rules, rule => Assert.Single(manual, $"## {rule.Id}"));
    }

    [Fact]
    public void Without_a_base_no_rule_has_a_link() => Assert.All(RulesBuiltWith(""), rule => Assert.Empty(rule.HelpLinkUri));

    // Each rule, and its forms for a helper and a constraint.
    private static DiagnosticDescriptor[] RulesBuiltWith(string attribute)
    {
        const string Usings = "global using System.Collections.Generic; global using System.Linq;";
        const string Probe = """
            namespace FbpoGen.Generator.Diagnostics;
            static class Probe
            {
                static object Run() =>
                    Rules.All.SelectMany(rule => new[] { rule, Rules.InHelper(rule, 0), Rules.InConstraint(rule) }).ToArray();
            }
            """;
        IEnumerable<string> sources = RuleFiles.Select(name => Repository.Read($"src/FbpoGen.Generator/Diagnostics/{name}.cs"));
        Assembly roslyn = typeof(DiagnosticDescriptor).Assembly;
        var build = new Build(
            Build.Compile([Usings + attribute, Probe, .. sources]).AddReferences(MetadataReference.CreateFromFile(roslyn.Location)));

        var rules = (DiagnosticDescriptor[])build.Run()!;
        Assert.Equal(3 * new ProblemAnalyzer().SupportedDiagnostics.Length, rules.Length);
        return rules;
    }

    // These files are all that the SDK reads of a clone.
    private void WriteRepository(string? remote)
    {
        Directory.CreateDirectory(Path.Combine(_folder, ".git"));
        Write(".git/HEAD", Commit);
        Write(".git/config", remote is null ? "" : $"[remote \"origin\"]\nurl = {remote}\n");
        Write("Directory.Build.targets", $"""<Project><Import Project="{Repository.PathOf("eng/Links.targets")}" /></Project>""");
        Write("App.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <IsPackable>true</IsPackable>
              </PropertyGroup>
            </Project>
            """);
    }

    private Task<string> MSBuild(params string[] arguments) =>
        Sdk.Current.Run(_folder, succeeds: true, ["msbuild", "-nodeReuse:false", .. arguments]);

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(_folder, name), text);
}
