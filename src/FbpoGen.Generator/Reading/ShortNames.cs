using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Reading;

/// <summary>
/// Finds the types that generated code can call by their simple names, because those mean nothing else inside the problem.
/// </summary>
internal static class ShortNames
{
    private static readonly ShortName[] Library =
    [
        .. Imported("System.CodeDom.Compiler", "GeneratedCodeAttribute"),
        .. Imported("System.Collections.Generic", "IEnumerable"),
        .. Imported("System.Numerics", "BigInteger"),
        .. Imported("System.Threading", "CancellationToken"),
        .. Imported("System.Threading.Tasks", "Task"),
        .. Imported("FbpoGen", "Assessment", "IFactorizedProblem", "InfeasibleException", "Selection", "Sense", "SolveOptions"),
        .. Imported("FbpoGen", "SelectionKeys", "SolveProgress"),
        .. Imported("FbpoGen.CompilerServices", "Assessor", "Conditions", "FinishedSolve", "GeneratedSolution", "ItemLimit"),
        .. Imported("FbpoGen.CompilerServices", "ProblemBuilder", "TermShares"),
        .. Imported("FbpoGen.Modeling", "Domain", "Problem"),
        .. Imported("Rationals", "Rational"),
    ];

    public static EquatableArray<ShortName> Find(
        ReadingContext context, TypeDeclarationSyntax declaration, List<DeclaredBlock> blocks)
    {
        if (declaration.OpenBraceToken.Span.IsEmpty)
            return new([]);

        // A type in the problem's own namespace needs no directive, and wins over all that directives import.
        IEnumerable<ShortName> neighbours = blocks.SelectMany(block => block.ItemType.Parts()).Concat(context.Type.Parts())
            .Where(type => type.ContainingType is null && type.Name != Names.TermValues && Names.Camel(type.Name) != type.Name)
            .Where(type => type.ContainingNamespace.ToDisplayString() == context.Type.ContainingNamespace.ToDisplayString())
            .Select(type => new ShortName(Prefix(type), type.Name, NeedsUsing: false));
        SemanticModel model = context.ModelOf(declaration);
        return new(Library.Concat(neighbours).Distinct().Where(name => model
            .LookupSymbols(declaration.OpenBraceToken.Span.End, name: name.Name)
            .All(symbol => symbol is INamedTypeSymbol { ContainingType: null } type && Prefix(type) == name.Prefix)));
    }

    private static string Prefix(INamedTypeSymbol type) =>
        type.ContainingNamespace.IsGlobalNamespace ? "" : type.ContainingNamespace.ToDisplayString() + ".";

    private static IEnumerable<ShortName> Imported(string @namespace, params string[] names) =>
        names.Select(name => new ShortName(@namespace + ".", name, NeedsUsing: true));
}
