namespace FbpoGen.Generator.Tests.Support;

/// <summary>A folder with the packed package and its one dependency, which comes from the restored packages.</summary>
public sealed class PackedFeed : IAsyncLifetime
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("fbpogen-feed-").FullName;

    public string Package => Directory.GetFiles(Folder, "FbpoGen.*.nupkg").Single();

    public async Task InitializeAsync()
    {
        await Sdk.Current.Run(
            Folder, succeeds: true, "pack", Repository.PathOf("src/FbpoGen"), "-c", Repository.Configuration, "-o", Folder,
            "--no-restore", "--disable-build-servers");
        string rationals = Path.Combine(Repository.Packages, "rationals");
        foreach (string dependency in Directory.GetFiles(rationals, "*.nupkg", SearchOption.AllDirectories))
            File.Copy(dependency, Path.Combine(Folder, Path.GetFileName(dependency)));
    }

    public Task DisposeAsync()
    {
        Directory.Delete(Folder, recursive: true);
        return Task.CompletedTask;
    }
}
