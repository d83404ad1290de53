using System.Text.RegularExpressions;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Tests;

public class ArchitectureTests
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    /// <summary>The order is read from the architecture page, where a dot is the project's own folder.</summary>
    [Theory]
    [InlineData("FbpoGen")]
    [InlineData("FbpoGen.Generator")]
    [InlineData("FbpoGen.Formats")]
    [InlineData("FbpoGen.Cli")]
    public void Each_folder_uses_only_those_listed_below_it(string project)
    {
        string root = Repository.PathOf($"src/{project}");
        string table = Repository.Read("docs/architecture.md").Split($"| `src/{project}` |")[1].Split("\n\n")[0];
        List<string> order =
            [.. Regex.Matches(table, @"^\| `([\w.]+)` \|", RegexOptions.Multiline).Select(row => row.Groups[1].Value)];
        string FolderOf(string path) => Path.GetRelativePath(root, path).Split('/', '\\') is [var folder, _, ..] ? folder : ".";

        SyntaxTree[] files = [.. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(path) is not ("bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))];
        Assert.Equal(order.Order(), files.Select(file => FolderOf(file.FilePath)).Distinct().Order());

        var compilation = CSharpCompilation.Create(
            "Project", [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)], Build.References);
        string[] upward = [.. files.AsParallel().SelectMany(file => Uses(compilation.GetSemanticModel(file))
            .Where(symbol => symbol.Locations.All(place =>
                order.IndexOf(FolderOf(place.SourceTree!.FilePath)) < order.IndexOf(FolderOf(file.FilePath))))
            .Select(symbol => $"{Path.GetRelativePath(root, file.FilePath)} uses {symbol.Name}")).Distinct().Order()];
        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    // Binding a name is slow, so locals and fields, which start otherwise, are left out.
    private static IEnumerable<ISymbol> Uses(SemanticModel model) => model.SyntaxTree.GetRoot()
        .DescendantNodes(node => node is not UsingDirectiveSyntax).OfType<SimpleNameSyntax>()
        .Where(name => name.Identifier.ValueText is [>= 'A' and <= 'Z', ..])
        .Select(name => model.GetSymbolInfo(name).Symbol)
        .OfType<ISymbol>()
        .Where(symbol => symbol is not INamespaceSymbol && symbol.Locations is [{ IsInSource: true }, ..]);
}
