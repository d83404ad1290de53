using System.Diagnostics;
using System.IO.Compression;
using FbpoGen.Generator.Tests.Support;

namespace FbpoGen.Generator.Tests;

/// <summary>Uses the packed package from a project outside the checkout, as the README tells a new user to.</summary>
public sealed class PackageTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fbpogen-consumer-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task The_readme_example_prints_what_the_readme_says_and_its_mistake_is_reported()
    {
        string readme = Repository.Read("README.md");
        string[] code = Repository.CodeBlocks(readme), text = Repository.CodeBlocks(readme, "text");
        string feed = Path.Combine(_folder.FullName, "feed");
        await Dotnet(
            succeeds: true, "pack", Repository.PathOf("src/FbpoGen"), "-c", Repository.Configuration, "-o", feed, "--no-restore",
            "--disable-build-servers");
        using (ZipArchive package = await ZipFile.OpenReadAsync(Directory.GetFiles(feed).Single()))
        {
            Assert.Equal(
                ["analyzers/dotnet/cs/FbpoGen.CodeFixes.dll", "analyzers/dotnet/cs/FbpoGen.Generator.dll",
                    "lib/net10.0/FbpoGen.dll", "lib/net8.0/FbpoGen.dll"],
                package.Entries.Select(entry => entry.FullName).Where(name => name.EndsWith(".dll", StringComparison.Ordinal))
                    .Order(StringComparer.Ordinal));
            Assert.NotNull(package.GetEntry("README.md"));
        }

        // A packages folder of its own keeps an older build of this version out. Rationals comes from the packages restored already.
        Write("App.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <UseSharedCompilation>false</UseSharedCompilation>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>packages</RestorePackagesPath>
                <RestoreSources>feed</RestoreSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="FbpoGen" Version="*" />
              </ItemGroup>
            </Project>
            """);
        foreach (string dependency in Directory.GetFiles(
            Path.Combine(Repository.Packages, "rationals"), "*.nupkg", SearchOption.AllDirectories))
            File.Copy(dependency, Path.Combine(feed, Path.GetFileName(dependency)));

        Write("Program.cs", code[0]);
        Assert.Equal(text[0], await Dotnet(succeeds: true, "run", "--disable-build-servers"));

        Write("Program.cs", code[0].Replace("* offers.Count", "* customers.Count", StringComparison.Ordinal));
        Assert.Contains(
            text[1].Replace('\n', ' ').Trim(), await Dotnet(succeeds: false, "build", "--no-restore", "--disable-build-servers"),
            StringComparison.Ordinal);
    }

    [Fact]
    public void The_readme_quotes_code_that_its_example_really_generates()
    {
        string[] code = Repository.CodeBlocks(Repository.Read("README.md"));
        var build = new Build("global using System; global using System.Collections.Generic;", code[0]);
        HashSet<string> generated =
            [.. build.Generated.SelectMany(file => file.SourceText.Lines).Select(line => line.ToString().Trim())];

        Assert.All(code[1].Split('\n'), line => Assert.Contains(line.Trim(), generated));
    }

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(_folder.FullName, name), text);

    private async Task<string> Dotnet(bool succeeds, params string[] arguments)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_NOLOGO"] = "1", ["DOTNET_CLI_UI_LANGUAGE"] = "en" },
        };
        using Process process = Process.Start(start)!;
        string output =
            string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        Assert.True(succeeds == (process.ExitCode == 0), output);
        return output.ReplaceLineEndings("\n");
    }
}
