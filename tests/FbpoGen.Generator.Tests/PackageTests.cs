using System.IO.Compression;
using System.Security;
using FbpoGen.Generator.Tests.Support;

namespace FbpoGen.Generator.Tests;

/// <summary>Uses the packed package from a project outside the checkout, as the README tells a new user to.</summary>
public sealed class PackageTests(PackedFeed feed) : IClassFixture<PackedFeed>, IDisposable
{
    private static readonly string[] ManualPages = ["modeling", "terms", "services", "constraints"];

    private readonly string _folder = Directory.CreateTempSubdirectory("fbpogen-consumer-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void The_package_holds_the_library_the_analyzers_and_the_readme()
    {
        using ZipArchive package = ZipFile.OpenRead(feed.Package);
        Assert.Equal(
            ["analyzers/dotnet/cs/FbpoGen.CodeFixes.dll", "analyzers/dotnet/cs/FbpoGen.Generator.dll",
                "lib/net10.0/FbpoGen.dll", "lib/net8.0/FbpoGen.dll"],
            package.Entries.Select(entry => entry.FullName).Where(name => name.EndsWith(".dll", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal));
        Assert.NotNull(package.GetEntry("README.md"));
    }

    [Fact]
    public async Task The_readme_example_prints_what_the_readme_says_and_its_mistake_is_reported()
    {
        string readme = Repository.Read("README.md");
        string[] code = Repository.CodeBlocks(readme), text = Repository.CodeBlocks(readme, "text");

        Write("Program.cs", code[0]);
        Assert.Equal(text[0], await Run(Sdk.Current));

        Write("Program.cs", code[0].Replace("* offers.Count", "* customers.Count", StringComparison.Ordinal));
        string errors = await Sdk.Current.Run(_folder, succeeds: false, "build", "--no-restore", "--disable-build-servers");
        Assert.Contains(text[1].Replace('\n', ' ').Trim(), errors, StringComparison.Ordinal);
    }

    [Fact]
    public Task The_manuals_examples_build_without_a_warning_and_agree_with_brute_force() => RunManual(Sdk.Current);

    [OldestSdkFact]
    public Task So_they_do_on_the_oldest_SDK() => RunManual(Sdk.Oldest!);

    private async Task RunManual(Sdk sdk)
    {
        string manual = string.Concat(ManualPages.Select(page => Repository.Read($"docs/{page}.md")));
        foreach ((int index, string example) in Repository.CodeBlocks(manual).Index())
            Write($"Example{index}.cs", example);
        Write("Usings.cs", "global using FbpoGen;");
        Write("Program.cs", Repository.Read("tests/FbpoGen.Generator.Tests/Consumer/Program.cs.txt"));

        Assert.Equal(string.Concat(Repository.CodeBlocks(manual, "text")), await Run(sdk));
    }

    // A packages folder of its own keeps an older build of this version out. A warning of any kind would show in the output.
    private Task<string> Run(Sdk sdk)
    {
        Write("App.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>{sdk.Framework}</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <UseAppHost>false</UseAppHost>
                <UseSharedCompilation>false</UseSharedCompilation>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>packages</RestorePackagesPath>
                <RestoreSources>{SecurityElement.Escape(feed.Folder)}</RestoreSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="FbpoGen" Version="*" />
              </ItemGroup>
            </Project>
            """);
        return sdk.Run(_folder, succeeds: true, "run", "--disable-build-servers");
    }

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(_folder, name), text);

    private sealed class OldestSdkFactAttribute : FactAttribute
    {
        public OldestSdkFactAttribute() => Skip = Sdk.Oldest is null ? "FBPO_DOTNET8 does not name the dotnet of SDK 8." : null;
    }
}
