using System.Diagnostics;
using FbpoGen.Benchmarks.Tool;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>What problem classes add to a debug build, with no compiler server to keep the generator warm.</summary>
internal static class BuildTime
{
    private const int Rounds = 5;

    private static readonly int[] Counts = [0, 1, 50];

    public static void Print()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("fbpo-builds-");
        try
        {
            string source = Path.Combine(Shell.Clone, "src");
            File.WriteAllText(Path.Combine(folder.FullName, "Classes.csproj"), $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <TargetFramework>net10.0</TargetFramework>
                    <ImplicitUsings>enable</ImplicitUsings>
                  </PropertyGroup>
                  <ItemGroup>
                    <Reference Include="{typeof(SolveOptions).Assembly.Location}" />
                    <Reference Include="{typeof(Rationals.Rational).Assembly.Location}" />
                    <Analyzer Include="{source}/FbpoGen.Generator/bin/Release/netstandard2.0/FbpoGen.Generator.dll" />
                  </ItemGroup>
                </Project>
                """);
            Report.Table(
                "A debug build of the Campaign sample's class", ["Copies", $"Median of {Rounds} builds"],
                Counts.Select(count => new[] { $"{count}", Report.Time(Median(folder.FullName, count)) }));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double Median(string project, int copies)
    {
        string model = File.ReadAllText(Path.Combine(Shell.Clone, "samples", "Campaign", "Campaign.cs"));
        File.WriteAllText(Path.Combine(project, "Other.cs"), "class Other;");
        for (int copy = 0; copy < copies; copy++)
            File.WriteAllText(
                Path.Combine(project, $"{copy}.cs"), model.Replace("Marketing", $"Copy{copy}", StringComparison.Ordinal));
        Shell.Run("dotnet", "restore", project);
        double Build()
        {
            long start = Stopwatch.GetTimestamp();
            Shell.Run("dotnet", "build", project, "--no-restore", "--no-incremental");
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return Enumerable.Range(0, Rounds).Select(_ => Build()).Order().ElementAt(Rounds / 2);
    }
}
