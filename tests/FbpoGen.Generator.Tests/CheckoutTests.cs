using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text;
using System.Text.RegularExpressions;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace FbpoGen.Generator.Tests;

/// <summary>The output does not depend on where a project is checked out, and still leads to the user's files.</summary>
public class CheckoutTests
{
    private const string Model = """
        using FbpoGen;
        [FactorizedProblem] public partial class P
        {
            [Block] public int[] Items { get; init; } = [];
            [Term] long Gain(Selection<int> items) => items.Sum(item => Weight(item));
            static long Weight(int item, [System.Runtime.CompilerServices.CallerFilePath] string file = "") => item + file.Length;
        }
        """;

    private const int TermLine = 5;

    private static readonly string Here = FullPath("/work/here/"), There = FullPath("/home/some one/far/away/");

    /// <summary>The first target is what a CI build sets. The last is mapped again if the compiler is given a mapped path.</summary>
    [Theory]
    [InlineData("/_/", "", "/_/app/Models/P.cs")]
    [InlineData("./", "", "./app/Models/P.cs")]
    [InlineData(@"X:\build\", "", @"X:\build\app\Models\P.cs")]
    [InlineData("/_/", "#line 1 \"../Pages/P.razor\"\n", "/_/app/Pages/P.razor")]
    [InlineData("/_/", "#line 1 \"ROOTapp/Pages/P.razor\"\n", "/_/app/Pages/P.razor")]
    [InlineData("/_/", "#line 1 \"https://example.org/P.razor\"\n", "https://example.org/P.razor")]
    [InlineData("/work/here/copy/", "", "/work/here/copy/app/Models/P.cs")]
    public void Two_checkouts_give_the_same_text_and_assembly_under_a_path_map(string target, string directive, string document)
    {
        Build BuildAt(string root) =>
            new(Compile(root, directive.Replace("ROOT", root, StringComparison.Ordinal) + Model, (root, target)));
        (Build here, Build there) = (BuildAt(Here), BuildAt(There));

        Assert.Equal(Texts(here), Texts(there));
        Assert.Equal([document], DocumentsOfCopy(Image(here)));

        // A source that names its own checkout differs from the other, and so does its checksum.
        if (!directive.Contains("ROOT", StringComparison.Ordinal))
            Assert.Equal(Image(here), Image(there));
    }

    [Fact]
    public void Without_a_path_map_the_text_is_the_same_and_the_symbols_name_the_real_file()
    {
        (Build here, Build there) = (new(Compile(Here, Model)), new(Compile(There, Model)));

        Assert.Equal(Texts(here), Texts(there));
        Assert.Equal(["../../Models/P.cs"], LinePaths(here));
        Assert.Equal([FullPath(Here + "app/Models/P.cs")], DocumentsOfCopy(Image(here)));
    }

    /// <summary>The compiler's messages are not mapped: they resolve a directive's path against the file that holds it.</summary>
    [Fact]
    public void Under_a_path_map_a_message_about_the_copy_still_leads_to_the_real_file()
    {
        var build = new Build(Compile(Here, Model, (Here, "/_/")));
        SyntaxTree copy = build.Generated.Single(file => file.HintName.EndsWith(".Terms.g.cs", StringComparison.Ordinal)).SyntaxTree;

        FileLinePositionSpan place =
            copy.GetRoot().DescendantTokens().Single(token => token.Text == "Weight").GetLocation().GetMappedLineSpan();

        string folder = Path.GetDirectoryName(Path.Combine(Here, "app", copy.FilePath))!;
        Assert.Equal(FullPath(Here + "app/Models/P.cs"), Path.GetFullPath(place.Path, folder));
        Assert.Equal(TermLine, place.StartLinePosition.Line + 1);
    }

    /// <summary>So it is with a source from a package. Windows would put a drive before the mapped path, unless it has one.</summary>
    [Fact]
    public void A_file_under_another_root_of_the_map_goes_by_its_mapped_path()
    {
        (string packages, string target) = (FullPath("/packages/"), FullPath("/_1/"));
        Build BuildAt(string root) => new(Compile(packages, Model).WithOptions(Options(root, (root, "/_/"), (packages, target))));
        (Build here, Build there) = (BuildAt(Here), BuildAt(There));

        Assert.Equal(Texts(here), Texts(there));
        Assert.Equal(Image(here), Image(there));
        Assert.Equal([FullPath("/_1/app/Models/P.cs")], DocumentsOfCopy(Image(here)));
    }

    [Fact]
    public void Such_a_file_keeps_its_document_when_its_mapped_path_would_be_resolved_again()
    {
        string packages = FullPath("/packages/");
        var build = new Build(Compile(packages, Model).WithOptions(Options(Here, (Here, "/_/"), (packages, "lib/"))));

        Assert.Equal(["lib/app/Models/P.cs"], DocumentsOfCopy(Image(build)));
    }

    [Fact]
    public void A_quote_in_the_path_of_the_checkout_changes_nothing() =>
        Assert.Equal(Texts(new Build(Compile(Here, Model))), Texts(new Build(Compile(FullPath("/a \"b\"/"), Model))));

    [Fact]
    public void File_local_problems_of_one_name_get_files_of_their_own_that_do_not_depend_on_the_checkout()
    {
        string source = Model.Replace("public partial", "file", StringComparison.Ordinal);
        Build BuildAt(string root) =>
            new(Compile(root, source).AddSyntaxTrees(CSharpSyntaxTree.ParseText(source, path: root + "app/Other.cs")));
        Build here = BuildAt(Here);

        Assert.Equal(2, here.Generated.Count(file => file.HintName.StartsWith("P.", StringComparison.Ordinal)));
        Assert.Equal(Texts(here), Texts(BuildAt(There)));
    }

    [Theory]
    [InlineData("/_/", true)]
    [InlineData("/other/", false)]
    public void The_copies_are_written_again_only_when_the_path_map_changes(string target, bool isCached)
    {
        CSharpCompilation input = Compile(Here, Model, (Here, "/_/"));
        GeneratorDriver driver = Build.Driver(input).RunGenerators(input);

        driver = driver.RunGenerators(input.WithOptions(Options(Here, (Here, target))));

        IEnumerable<IncrementalStepRunReason> reasons = driver.GetRunResult().Results[0].TrackedOutputSteps
            .SelectMany(output => output.Value).SelectMany(step => step.Outputs).Select(output => output.Reason);
        Assert.Equal(isCached, reasons.All(reason => reason == IncrementalStepRunReason.Cached));
    }

    private static string FullPath(string path) => Path.GetFullPath(path);

    private static CSharpCompilation Compile(string root, string source, params (string From, string To)[] map) =>
        CSharpCompilation.Create(
            "User",
            [CSharpSyntaxTree.ParseText(source, path: FullPath(root + "app/Models/P.cs"), encoding: Encoding.UTF8)],
            Build.References,
            Options(root, map));

    // As the command-line compiler sets them, when it runs in the project's folder.
    private static CSharpCompilationOptions Options(string root, params (string From, string To)[] map) => Build.Options
        .WithDeterministic(true)
        .WithSourceReferenceResolver(
            new SourceFileResolver([], root + "app", [.. map.Select(entry => KeyValuePair.Create(entry.From, entry.To))]));

    private static string[] Texts(Build build) => [.. build.Generated.Select(file => $"{file.HintName}\n{file.SourceText}")];

    private static IEnumerable<string> LinePaths(Build build) => Regex
        .Matches(string.Concat(Texts(build)), "^#line .*\"(.*)\"$", RegexOptions.Multiline)
        .Select(directive => directive.Groups[1].Value)
        .Distinct();

    // The compiler embeds generated files in the symbols, so their text is part of the assembly.
    private static byte[] Image(Build build)
    {
        using var image = new MemoryStream();
        EmitResult result = build.Output.Emit(
            image,
            options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded),
            embeddedTexts: build.Generated.Select(file => EmbeddedText.FromSource(file.SyntaxTree.FilePath, file.SourceText)));
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return image.ToArray();
    }

    // Where the sequence points of the term's copy lead, but for those in generated files. The original must lead there too.
    private static string[] DocumentsOfCopy(byte[] image)
    {
        using var assembly = new PEReader(new MemoryStream(image));
        using MetadataReaderProvider provider = assembly.ReadEmbeddedPortablePdbDebugDirectoryData(
            assembly.ReadDebugDirectory().Single(entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb));
        (MetadataReader code, MetadataReader symbols) = (assembly.GetMetadataReader(), provider.GetMetadataReader());
        string NameOf(DocumentHandle document) => symbols.GetString(symbols.GetDocument(document).Name);
        (DocumentHandle Document, int Line)[] PlacesOf(Func<string, bool> isWanted) =>
        [
            .. code.MethodDefinitions
                .Where(method => isWanted(code.GetString(code.GetMethodDefinition(method).Name)))
                .SelectMany(method => symbols.GetMethodDebugInformation(method).GetSequencePoints())
                .Where(point => !point.IsHidden && !NameOf(point.Document).EndsWith(".g.cs", StringComparison.Ordinal))
                .Select(point => (point.Document, point.StartLine))
                .Distinct(),
        ];

        (DocumentHandle Document, int Line)[] copy = PlacesOf(name => name.Contains("Gain", StringComparison.Ordinal)
            && name != "Gain" && !name.StartsWith("<Gain>", StringComparison.Ordinal));
        Assert.Equal(PlacesOf(name => name == "Gain"), copy);
        Assert.All(copy, place => Assert.Equal(TermLine, place.Line));
        return [.. copy.Select(place => NameOf(place.Document))];
    }
}
