using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Where the copy of a method goes. In a partial type it goes beside the original, under the same directives, and so means the same
/// word for word. From any other type it is moved to where its caller's copy is, with every name written in full.
/// </summary>
/// <param name="Host">The type that the copy is a member of.</param>
/// <param name="Site">A member of the host whose declaration the copy shares, or null for the problem's own scope.</param>
/// <param name="Self">The parameter that stands for <c>this</c>, in a moved method of another object than the problem.</param>
internal sealed record Placement(INamedTypeSymbol Host, SyntaxNode? Site, bool IsMoved, bool IsStatic, string? Self)
{
    /// <summary>The types whose extension methods a moved copy calls.</summary>
    public HashSet<INamedTypeSymbol> Extensions { get; } = new(SymbolEqualityComparer.Default);

    public string This => Self ?? "this";

    /// <param name="caller">Null for a term.</param>
    public static Placement Of(TermContext term, IMethodSymbol method, SyntaxNode syntax, bool isOnProblem, Placement? caller)
    {
        INamedTypeSymbol owner = method.ContainingType.OriginalDefinition;
        if (term.Problem.CanExtend(owner))
            return new Placement(owner, syntax, IsMoved: false, method.IsStatic, Self: null);

        // A method of the problem's base stays an instance method, so its host must inherit it.
        bool takesSelf = !method.IsStatic && !isOnProblem;
        bool isStatic = method.IsStatic || takesSelf;
        bool followsCaller = caller is not null && (isStatic || caller.Host.Inherits(owner));
        return new Placement(
            followsCaller ? caller!.Host : term.Problem.Type, followsCaller ? caller!.Site : null, IsMoved: true, isStatic,
            takesSelf ? term.Slots.Plain("self") : null);
    }

    public bool IsIn(INamedTypeSymbol type) => SymbolEqualityComparer.Default.Equals(Host, type);

    /// <summary>Several problems may add copies to one type, so there each name ends in the problem's own mark.</summary>
    public string Name(TermContext term, string name) => IsIn(term.Problem.Type) ? name : term.Problem.Marked(name);

    /// <summary>The modifiers of a copy that is called from within a type.</summary>
    public string Modifiers(INamedTypeSymbol caller, bool isThroughCaller, SyntaxNode original)
    {
        // The copy is no more visible than this one call needs.
        string access = "internal";
        if (caller.AndContainers().Any(IsIn))
            access = "private";
        else if (caller.Inherits(Host) && isThroughCaller)
            access = "private protected";
        bool isUnsafe = original.AncestorsAndSelf().OfType<MemberDeclarationSyntax>()
            .Any(member => member.Modifiers.Any(SyntaxKind.UnsafeKeyword));
        return $"{access} {(IsStatic ? "static " : "")}{(isUnsafe ? "unsafe " : "")}";
    }

    public PlacedCopy Place(TermContext term, MethodCopy copy)
    {
        TypeScope scope = Site is null ? term.Outline.Scope : ScopeReader.Beside(term.Problem, term.Outline.Scope, Site);
        if (!IsMoved)
            return new PlacedCopy(scope, ScopeReader.Namespaces(term.Problem, Site!), copy);

        // The innermost directives are searched first, ahead of the project's global ones.
        EquatableArray<string> imports =
            new(Extensions.Select(type => $"using static {type.Code()};").OrderBy(line => line, StringComparer.Ordinal));
        return new PlacedCopy(scope, new([new NamespaceScope(scope.Namespace, imports)]), copy);
    }
}
