using System.Reflection.Metadata;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Tests;

public class OutputTests
{
    private static readonly string Campaign = Sample("Campaign/Campaign.cs");

    [Theory]
    [InlineData("Campaign/Campaign.cs")]
    [InlineData("Launch/Launch.cs")]
    public void The_output_matches_its_Snapshot(string sample)
    {
        foreach (GeneratedSourceResult file in new Build(Sample(sample)).Generated)
        {
            string path = Repository.PathOf($"tests/FbpoGen.Generator.Tests/Snapshots/{file.HintName}.txt");
            if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
                File.WriteAllText(path, file.SourceText.ToString());
            Assert.Equal(File.ReadAllText(path), file.SourceText.ToString());
        }
    }

    [Fact]
    public void The_excerpt_on_the_architecture_page_is_generated_from_its_model()
    {
        static string Flush(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));
        string[] blocks = Repository.CodeBlocks(Repository.Read("docs/architecture.md"));

        var build = new Build("using System;\nusing System.Collections.Generic;\n" + blocks[0]);

        string generated = string.Concat(build.Generated.Select(file => file.SourceText));
        Assert.Contains(Flush(blocks[1]), Flush(generated), StringComparison.Ordinal);
    }

    [Fact]
    public void That_model_has_the_answer_that_the_page_works_out()
    {
        const string Printing = "Console.WriteLine(campaign.Solve());   // Optimal: 13.25";
        string example = Repository.CodeBlocks(Repository.Read("docs/architecture.md"))[0];
        string probe = example
            .Replace("var campaign", "static class Probe { static object Run() { var campaign", StringComparison.Ordinal)
            .Replace(Printing, "return campaign.Solve().ToString(); } }", StringComparison.Ordinal);

        Assert.Equal("Optimal: 13.25", new Build("using System.Collections.Generic;\n" + probe).Run());
    }

    [Fact]
    public void Problems_share_the_kernel_of_a_dimension()
    {
        var build = new Build(Campaign, Campaign.Replace("Marketing", "Other", StringComparison.Ordinal));

        Assert.Single(build.Generated, file => file.SourceText.ToString().Contains("struct Kernel3", StringComparison.Ordinal));
        Assert.Empty(build.Complaints);
    }

    [Fact]
    public void Hovering_over_Solve_shows_the_formula_the_levels_and_the_cost()
    {
        CSharpCompilation input =
            Build.Compile([Sample("Bell/BellInequality.cs")], new CSharpParseOptions(documentationMode: DocumentationMode.Parse));
        string? hover = new Build(input).Output.GetTypeByMetadataName("Bell.BellInequality")!.GetMembers("Solve").Single()
            .GetDocumentationCommentXml();

        string text = System.Xml.Linq.XElement.Parse(hover!).Value;
        Assert.Contains("alice.SignedSum(v => v[k]) * bob.SignedSum(v => v[k]), for each k < 4", text, StringComparison.Ordinal);
        Assert.Contains("Alice (dimension 4), then Bob (dimension 4)", text, StringComparison.Ordinal);
        Assert.Contains("O(|Alice|^3 × |Bob|)", text, StringComparison.Ordinal);
    }

    [Fact]
    public void At_rank_32_the_hover_says_that_the_data_decides_and_nothing_warns()
    {
        var build = new Build(Build.Compile(
            [Sample("Screening/Screening.cs")], new CSharpParseOptions(documentationMode: DocumentationMode.Parse)));
        string? hover = build.Output.GetTypeByMetadataName("Cinema.Screening")!.GetMembers("Solve").Single()
            .GetDocumentationCommentXml();

        Assert.Contains("a few strong directions, or a block that chooses few", hover, StringComparison.Ordinal);
        Assert.Empty(build.Complaints);
    }

    [Theory]
    [InlineData(1, "class Other;", "class Other { int field; }", true, true)]
    [InlineData(0, "<= Budget;\n}", "<= Budget;\n\n    // A comment.\n    public int Unrelated() => 1;\n}", true, true)]
    [InlineData(0, "[FactorizedProblem]", "// A comment that moves the terms.\n[FactorizedProblem]", true, false)]
    [InlineData(0, "AtMost = 1", "AtMost = 2", false, true)]
    [InlineData(0, "o.Margin", "o.Setup", false, false)]
    public void An_edit_regenerates_only_what_it_changes(int file, string before, string after, bool isApiCached, bool areTermsCached)
    {
        CSharpCompilation input = Build.Compile([Campaign, "class Other;"]);
        GeneratorDriver driver = Build.Driver(input).RunGenerators(input);
        SyntaxTree tree = input.SyntaxTrees[file];
        string edited = tree.ToString().Replace(before, after, StringComparison.Ordinal);
        Assert.NotEqual(tree.ToString(), edited);

        GeneratorRunResult result =
            driver.RunGenerators(input.ReplaceSyntaxTree(tree, CSharpSyntaxTree.ParseText(edited, path: tree.FilePath)))
            .GetRunResult().Results[0];

        static bool IsCached(IEnumerable<IncrementalGeneratorRunStep> steps) => steps.SelectMany(step => step.Outputs)
            .All(output => output.Reason is IncrementalStepRunReason.Cached or IncrementalStepRunReason.Unchanged);
        Assert.Equal(
            (isApiCached, areTermsCached),
            (IsCached(result.TrackedSteps["ProblemApi"]), IsCached(result.TrackedSteps["TermFile"])));
        Assert.Equal(isApiCached && areTermsCached, IsCached(result.TrackedOutputSteps.SelectMany(output => output.Value)));
    }

    /// <summary>A debugger binds a breakpoint to every method that has a sequence point at its place.</summary>
    [Theory]
    [InlineData("c.ResponseRate")]
    [InlineData("o.Margin")]
    public void The_copy_of_a_selector_has_the_breakpoint_of_the_original(string selector)
    {
        var build = new Build(Campaign);
        var symbols = new MemoryStream();
        build.Emit(symbols);
        symbols.Position = 0;
        using var provider = MetadataReaderProvider.FromPortablePdbStream(symbols);
        MetadataReader reader = provider.GetMetadataReader();
        string[] lines = Campaign.Split('\n');

        // Columns count from 1. Roslyn 4.8 reads the offset in a #line directive one column apart from later compilers.
        bool IsOnSelector(SequencePoint point) =>
            !point.IsHidden
            && reader.GetString(reader.GetDocument(point.Document).Name) == "/src/File0.cs"
            && (point.EndLine, point.EndColumn - point.StartColumn) == (point.StartLine, selector.Length)
            && lines[point.StartLine - 1].IndexOf(selector, StringComparison.Ordinal) is >= 0 and var column
            && point.StartColumn - column is 1 or 2;

        int methods = reader.MethodDebugInformation
            .Count(method => reader.GetMethodDebugInformation(method).GetSequencePoints().Any(IsOnSelector));

        Assert.Equal(2, methods);
    }

    private static string Sample(string path) => "using System.Collections.Generic;\n" + Repository.Read("samples/" + path);
}
