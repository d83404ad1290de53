using System.Reflection;
using System.Runtime.Loader;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace FbpoGen.Generator.Tests;

/// <summary>
/// The samples of a released version, with the code that its generator wrote for them, against today's library. Those files must
/// never be written again: a change that fails here breaks the programs that were compiled with that release.
/// </summary>
public class ReleasedCodeTests
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.Linq;";

    /// <summary>Each expected line is what release 1.0 itself computes.</summary>
    [Theory]
    [InlineData("Bell", """
        var directions = Bell.Solid.All.Single(solid => solid.Name == "600-cell").Directions;
        var best = new Bell.BellInequality { Alice = directions, Bob = directions }.Solve();
        return $"{best.Status} {best.Value:F6} {best.Statistics.UsedGeneratedSolver}";
        """, "Optimal 653.993789 True")]
    [InlineData("Campaign", """
        var campaign = Marketing.SyntheticData.Campaign(customers: 50_000);
        var best = campaign.Solve();
        var next = campaign.Forbid(offers: [best.Offers[0]]).StartFrom(best).Solve();
        return $"{best.Status} {best.Value:F2} {best.Terms.Revenue:F2} {next.Value:F2} {best.Statistics.UsedGeneratedSolver}";
        """, "Optimal 28406.65 91907.59 21842.30 True")]
    [InlineData("Launch", """
        var best = Retail.SyntheticData.Launch(products: 40, regions: 200).Solve();
        return $"{best.Status} {best.Value:F2} {best.Regions.Count}";
        """, "Optimal 901265.10 162")]
    [InlineData("RobustPca", """
        return $"{RobustPca.Directions.Robust([.. RobustPca.SyntheticData.Line(300), RobustPca.SyntheticData.Outlier]):F1}";
        """, "24.2")]
    public void What_release_1_0_generated_still_compiles_without_a_warning_and_solves(string sample, string body, string expected)
    {
        string folder = Repository.PathOf($"tests/FbpoGen.Generator.Tests/Released/1.0/{sample}");
        string driver = $"public static class Driver {{ public static FormattableString Run() {{ {body} }} }}";

        // No generator runs here, so the stored files are all the generated code that there is.
        CSharpCompilation compilation = Build
            .Compile([ImplicitUsings, driver, .. Directory.GetFiles(folder).Select(File.ReadAllText)])
            .WithOptions(Build.Options.WithOptimizationLevel(OptimizationLevel.Release).WithOverflowChecks(false));
        using var image = new MemoryStream();
        EmitResult result = compilation.Emit(image);
        Assert.DoesNotContain(result.Diagnostics, found => found.Severity >= DiagnosticSeverity.Warning);

        image.Position = 0;
        MethodInfo run = AssemblyLoadContext.Default.LoadFromStream(image).GetType("Driver")!.GetMethod("Run")!;
        Assert.Equal(expected, FormattableString.Invariant((FormattableString)run.Invoke(null, [])!));
    }
}
