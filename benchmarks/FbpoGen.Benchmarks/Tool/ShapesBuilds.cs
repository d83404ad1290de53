using System.IO.Compression;
using static FbpoGen.Benchmarks.Tool.Shell;

namespace FbpoGen.Benchmarks.Tool;

/// <summary>
/// Builds the project FbpoGen.Shapes twice: as it is, and against the package of release 1.0, packed from this clone's history.
/// </summary>
internal sealed class ShapesBuilds : IDisposable
{
    private const string ReleasedCommit = "8326ade", Name = "FbpoGen.Shapes";

    // Its packages go in a folder of its own, so that no cached package of that version is taken for this one.
    private const string ReleasedProject = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <Nullable>enable</Nullable>
            <InvariantGlobalization>true</InvariantGlobalization>
            <DefineConstants>RELEASE_1_0</DefineConstants>
            <RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources>
            <RestorePackagesPath>../packages</RestorePackagesPath>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="FbpoGen" Version="[1.0.0]" />
          </ItemGroup>
        </Project>
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fbpo-shapes-");

    public ShapesBuilds()
    {
        string clone = Clone;
        string sources = Path.Combine(clone, "benchmarks", Name);
        Run("dotnet", "build", sources, "-c", "Release", "-o", Place("current"));

        Run("git", "-C", clone, "archive", ReleasedCommit, "-o", Place("1.0.zip"));
        ZipFile.ExtractToDirectory(Place("1.0.zip"), Place("1.0"));
        Run("dotnet", "pack", Place("1.0/src/FbpoGen"), "-c", "Release", "-o", Place("feed"));
        Directory.CreateDirectory(Place("consumer"));
        foreach (string source in Directory.EnumerateFiles(sources, "*.cs"))
            File.Copy(source, Place($"consumer/{Path.GetFileName(source)}"));
        File.WriteAllText(Place($"consumer/{Name}.csproj"), ReleasedProject);
        Run("dotnet", "build", Place("consumer"), "-c", "Release", "-o", Place("released"));
    }

    public string RunCurrent(string shape) => Run("dotnet", Place($"current/{Name}.dll"), shape);

    public string RunReleased(string shape) => Run("dotnet", Place($"released/{Name}.dll"), shape);

    public void Dispose() => _folder.Delete(recursive: true);

    private string Place(string path) => Path.Combine(_folder.FullName, path);
}
