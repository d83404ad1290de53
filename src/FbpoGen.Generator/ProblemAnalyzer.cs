using System.Collections.Immutable;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FbpoGen.Generator;

/// <summary>Reports what the front end finds in each problem, and attributes that no problem would read.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ProblemAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = Rules.All.ToImmutableArray();

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSyntaxNodeAction(
            AnalyzeType,
            SyntaxKind.ClassDeclaration, SyntaxKind.StructDeclaration, SyntaxKind.InterfaceDeclaration,
            SyntaxKind.RecordDeclaration, SyntaxKind.RecordStructDeclaration);
        context.RegisterSyntaxNodeAction(AnalyzeLocalFunction, SyntaxKind.LocalFunctionStatement);
    }

    // Each partial declaration reports what lies within it, so that an editor shows it as soon as that file is analyzed.
    private static void AnalyzeType(SyntaxNodeAnalysisContext node)
    {
        if (node.ContainingSymbol is not INamedTypeSymbol type || node.Node.SyntaxTree.IsOurs())
            return;
        var context = new ReadingContext(type, node.SemanticModel, node.CancellationToken);
        ScopeReader.CheckIsPartial(context, (TypeDeclarationSyntax)node.Node);
        if (!type.Has(Symbols.Problem))
            CheckHasNoRoles(context);
        else if (ProblemReader.Read(context) is { Api.Failure: null } model)
            CheckGeneratorAgrees(context, model);

        foreach (Diagnostic found in context.Findings.Diagnostics.Where(
            found => Owner(type, found.Location, node.CancellationToken) == node.Node))
            node.ReportDiagnostic(found);
    }

    private static SyntaxNode Owner(INamedTypeSymbol type, Location location, CancellationToken cancellationToken) =>
        type.DeclaringSyntaxReferences
            .OrderByDescending(part => part.SyntaxTree == location.SourceTree)
            .ThenByDescending(part => part.Span.Contains(location.SourceSpan))
            .First()
            .GetSyntax(cancellationToken);

    private static void CheckHasNoRoles(ReadingContext context)
    {
        if (context.Members.FirstOrDefault(member => ProblemReader.RoleOf(member) is not null) is { } member && !IsBase(context))
        {
            context.Findings.Report(
                Rules.Misplaced, member.Locations[0], ProblemReader.RoleOf(member)!, member.Name,
                $"'{context.Type.Name}' is not a problem",
                "Declare it in a type that is marked [FactorizedProblem], or in a base class of one");
        }
    }

    // An abstract class is there to be derived from, even if nothing does yet.
    private static bool IsBase(ReadingContext context) => context.Type is { TypeKind: TypeKind.Class, IsAbstract: true }
        || context.Compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type, context.CancellationToken).OfType<INamedTypeSymbol>()
            .Any(type => type.Inherits(context.Type) && type.Has(Symbols.Problem));

    // A problem that is sound here, yet was given a stub, did not compile until the generators had run.
    private static void CheckGeneratorAgrees(ReadingContext context, ProblemModel model)
    {
        bool hasCopies = context.Type.AndBases().Any(type => !type.GetMembers(model.Api.Terms[0].Copy!).IsEmpty);
        if (context.Type.GetMembers(Names.Build).IsEmpty || hasCopies)
            return;
        SimpleNameSyntax? use = Inheritance.Members(context).SelectMany(declarations => declarations)
            .Where(member => ProblemReader.RoleOf(member) is not null)
            .SelectMany(member => member.DeclaringSyntaxReferences)
            .Select(reference => reference.GetSyntax(context.CancellationToken))
            .Concat(context.Bodies.Keys)
            .SelectMany(declaration => declaration.DescendantNodes().OfType<SimpleNameSyntax>())
            .FirstOrDefault(name => IsGenerated(context.ModelOf(name).GetSymbolInfo(name, context.CancellationToken).Symbol));

        // With nothing to point at, the stub is only out of date: an editor may run generators less often than analyzers.
        if (use is not null)
            context.Findings.Report(Rules.UsesGeneratedCode, use, use.Identifier.ValueText);
    }

    private static bool IsGenerated(ISymbol? symbol) => symbol is { Locations.Length: > 0 } && symbol.Locations
        .Select(location => location.SourceTree?.FilePath ?? "")
        .All(path => path.EndsWith(".g.cs", StringComparison.Ordinal) || path.EndsWith(".generated.cs", StringComparison.Ordinal));

    private static void AnalyzeLocalFunction(SyntaxNodeAnalysisContext node)
    {
        if (node.Node is LocalFunctionStatementSyntax { AttributeLists.Count: > 0 } function
            && node.SemanticModel.GetDeclaredSymbol(function, node.CancellationToken) is { } symbol
            && ProblemReader.RoleOf(symbol) is { } role)
        {
            node.ReportDiagnostic(Diagnostic.Create(
                Rules.Misplaced, function.Identifier.GetLocation(), role, symbol.Name, "it is a local function",
                "Make it a method of the problem"));
        }
    }
}
