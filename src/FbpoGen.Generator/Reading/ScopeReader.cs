using System.Globalization;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Reading;

/// <summary>Finds where generated members go, and whether they can go there.</summary>
internal static class ScopeReader
{
    private const int LongestFileName = 60;

    /// <summary>Null when nothing can be added to the type, not even a stub.</summary>
    public static TypeScope? Read(ReadingContext context, TypeDeclarationSyntax declaration)
    {
        INamedTypeSymbol type = context.Type;
        TypeDeclarationSyntax[] nesting = [.. declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse()];
        if (Obstacle(context, nesting) is var (reason, advice))
        {
            context.Findings.Report(Rules.UnsupportedType, declaration.Identifier.GetLocation(), type.Name, reason, advice);
            return null;
        }

        if (nesting.Any(part => !IsPartial(part) || part.Identifier.IsMissing) || declaration is InterfaceDeclarationSyntax)
            return null;

        string? @namespace = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString();
        return new TypeScope(@namespace, new(nesting.Select(Header)), type.Name, type.Code(), FileName(type));
    }

    /// <summary>
    /// Reports a declaration that is or holds a problem, but is not partial. A code fix needs it found from that declaration.
    /// </summary>
    public static void CheckIsPartial(ReadingContext context, TypeDeclarationSyntax declaration)
    {
        if (!IsPartial(declaration) && ProblemWithin(context.Type) is { } problem)
            context.Findings.ReportFixable(
                Rules.NotPartial, declaration.Identifier.GetLocation(), "partial", context.Type.Name, problem.Name);

        static INamedTypeSymbol? ProblemWithin(INamedTypeSymbol type) =>
            type.Has(Symbols.Problem) ? type : type.GetTypeMembers().Select(ProblemWithin).FirstOrDefault(found => found is not null);
    }

    /// <summary>The using and extern directives around a declaration, level by level.</summary>
    public static EquatableArray<NamespaceScope> Namespaces(ReadingContext context, SyntaxNode declaration)
    {
        return new(declaration.Ancestors().Reverse().Select(node => node switch
        {
            CompilationUnitSyntax file => Level(name: null, file.Externs, file.Usings),
            BaseNamespaceDeclarationSyntax level => Level(CodeCopier.Text(level.Name), level.Externs, level.Usings),
            _ => null,
        }).OfType<NamespaceScope>());

        NamespaceScope Level(string? name, IEnumerable<SyntaxNode> externs, IEnumerable<UsingDirectiveSyntax> usings) =>
            new(name, new(externs.Concat(usings.Where(CanBeCopied)).Select(directive => CodeCopier.Text(directive))));

        // A directive that is broken would be reported twice, and one for a file-local type would not bind.
        bool CanBeCopied(UsingDirectiveSyntax directive) =>
            directive.GlobalKeyword.IsKind(SyntaxKind.None)
            && !directive.ContainsDiagnostics
            && context.ModelOf(directive).GetSymbolInfo(directive.NamespaceOrType, context.CancellationToken).Symbol is { } target
            && !(target as ITypeSymbol).Parts().Any(part => part.IsFileLocal || part.TypeKind == TypeKind.Error);
    }

    private static bool IsPartial(TypeDeclarationSyntax declaration) => declaration.Modifiers.Any(SyntaxKind.PartialKeyword);

    private static (string Reason, string Advice)? Obstacle(ReadingContext context, TypeDeclarationSyntax[] nesting) =>
        context.Type.AndContainers().FirstOrDefault(type => type.IsFileLocal) is { } local
            ? ($"'{local.Name}' is file-local, and the generated code is in another file", "Replace 'file' by 'internal'")
        : context.Type.IsStatic ? ("it is static", "Remove 'static'; its blocks and terms can stay static")
        : context.Type.IsRefLikeType ? ("it is a ref struct", "Make it a class or an ordinary struct")
        : nesting[0].SyntaxTree.Options is CSharpParseOptions { LanguageVersion: < LanguageVersion.CSharp12 }
            ? ("the generated code needs C# 12", "Set LangVersion to 12 or later")
        : null;

    private static string Header(TypeDeclarationSyntax declaration)
    {
        string kind = declaration.IsKind(SyntaxKind.RecordStructDeclaration) ? "record struct" : declaration.Keyword.Text;
        string parameters = declaration.TypeParameterList is { } list
            ? $"<{string.Join(", ", list.Parameters.Select(parameter => parameter.Identifier.Text))}>"
            : "";
        return $"partial {kind} {declaration.Identifier.Text}{parameters}";
    }

    // File names ignore case and have a length limit, so a hash (FNV-1a) of the full name is what keeps them apart.
    private static string FileName(INamedTypeSymbol type)
    {
        uint hash = type.Code().Aggregate(2166136261, (state, character) => unchecked((state ^ character) * 16777619));
        return $"{string.Concat(type.Name.Take(LongestFileName))}.{hash.ToString("x8", CultureInfo.InvariantCulture)}";
    }
}
