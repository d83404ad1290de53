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

    /// <summary>Null when nothing can be generated, not even a stub.</summary>
    /// <remarks>
    /// A type that lacks 'partial' gets its members all the same. The compiler then reports the modifier, once, and binds every use.
    /// </remarks>
    public static TypeScope? Read(ReadingContext context, TypeDeclarationSyntax declaration)
    {
        INamedTypeSymbol type = context.Type;
        Location name = declaration.Identifier.GetLocation();
        if (Obstacle(context, declaration) is { } obstacle)
            context.Findings.Report(Rules.UnsupportedType, name, type.Name, obstacle.Reason, obstacle.Advice);
        bool isNameless = declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Any(part => part.Identifier.IsMissing);
        if (isNameless || declaration is InterfaceDeclarationSyntax || IsOldLanguage(declaration))
            return null;

        string fileName = $"{string.Concat(type.Name.Take(LongestFileName))}.{Hash(type)}";
        var scope = new TypeScope(NamespaceOf(type), Headers(declaration), type.Name, type.Code(), fileName);
        if (type.FileLocalPart() is not null)
            return scope with { Headers = new([$"internal static class {context.Marked(type.Name)}"]), Kind = ScopeKind.Extensions };
        if (type.IsStatic)
            return scope with { Kind = ScopeKind.Static };
        return scope with { Kind = type.IsRefLikeType ? ScopeKind.RefStruct : ScopeKind.Ordinary };
    }

    /// <summary>The scope of the type that a member is declared in, under the problem's file name.</summary>
    public static TypeScope Beside(ReadingContext context, TypeScope problem, SyntaxNode member)
    {
        TypeDeclarationSyntax declaration = member.FirstAncestorOrSelf<TypeDeclarationSyntax>()!;
        INamedTypeSymbol? type = context.ModelOf(declaration).GetDeclaredSymbol(declaration, context.CancellationToken);
        return SymbolEqualityComparer.Default.Equals(type, context.Type)
            ? problem
            : problem with { Namespace = NamespaceOf(type!), Headers = Headers(declaration), ShortNames = new([]) };
    }

    /// <summary>
    /// File names ignore case and have a length limit, so a hash (FNV-1a) of the full name is what keeps them apart.
    /// </summary>
    public static string Hash(INamedTypeSymbol type)
    {
        // Two files can each have a type of their own with one name. Their order tells them apart wherever the files are.
        INamedTypeSymbol? local = type.FileLocalPart();
        int? place = local?.ContainingNamespace.GetTypeMembers(local.Name).IndexOf(local, 0, SymbolEqualityComparer.Default);
        return $"{place}{type.Code()}".Aggregate(2166136261, (state, character) => unchecked((state ^ character) * 16777619))
            .ToString("x8", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Reports a declaration that is or holds a problem, but is not partial, unless the generator has run and so the compiler does.
    /// A code fix needs it found from that declaration.
    /// </summary>
    public static void CheckIsPartial(ReadingContext context, TypeDeclarationSyntax declaration)
    {
        bool isReportedOtherwise = context.Type.Locations.Any(part => part.SourceTree.IsOurs())
            || context.Type.FileLocalPart() is not null;
        if (!declaration.Modifiers.Any(SyntaxKind.PartialKeyword) && !isReportedOtherwise
            && ProblemWithin(context.Type) is { } problem)
        {
            context.Findings.ReportFixable(
                Rules.NotPartial, declaration.Identifier.GetLocation(), "partial", context.Type.Name,
                $"Solve cannot be added to '{problem.Name}'");
        }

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

    private static string? NamespaceOf(INamedTypeSymbol type) =>
        type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString();

    private static bool IsOldLanguage(SyntaxNode node) =>
        node.SyntaxTree.Options is CSharpParseOptions { LanguageVersion: < LanguageVersion.CSharp12 };

    private static EquatableArray<string> Headers(TypeDeclarationSyntax declaration) =>
        new(declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse().Select(Header));

    private static (string Reason, string Advice)? Obstacle(ReadingContext context, TypeDeclarationSyntax declaration)
    {
        if (context.Type.FileLocalPart() is { } local)
            return ($"'{local.Name}' is file-local, and the generated code is in another file", "Replace 'file' by 'internal'");
        if (context.Type.IsStatic)
            return ("it is static", "Remove 'static'; its blocks and terms can stay static");
        if (context.Type.IsRefLikeType)
            return ("it is a ref struct", "Make it a class or an ordinary struct");
        if (IsOldLanguage(declaration))
            return ("the generated code needs C# 12", "Set LangVersion to 12 or later");
        return null;
    }

    private static string Header(TypeDeclarationSyntax declaration)
    {
        string kind = declaration.IsKind(SyntaxKind.RecordStructDeclaration) ? "record struct" : declaration.Keyword.Text;
        string parameters = declaration.TypeParameterList is { } list
            ? $"<{string.Join(", ", list.Parameters.Select(parameter => parameter.Identifier.Text))}>"
            : "";
        return $"partial {kind} {declaration.Identifier.Text}{parameters}";
    }
}
