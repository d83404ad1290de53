using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Reading;

/// <summary>Finds the user's names that generated members would collide with.</summary>
internal static class NameChecks
{
    /// <summary>Reports each, and gives the names that the stub must leave to the user.</summary>
    public static IEnumerable<string> Taken(ReadingContext context, IEnumerable<string> terms)
    {
        INamedTypeSymbol type = context.Type;
        IEnumerable<ISymbol> inherited = type.BaseType.AndBases()
            .Where(parent => !parent.Has(Symbols.Problem))
            .SelectMany(parent => parent.GetMembers())
            .Where(member => !member.IsOurs() && context.Compilation.IsSymbolAccessibleWithin(member, type));
        ISymbol[] own = [type, .. type.TypeParameters, .. context.Members];
        HashSet<string> generated = [.. Names.OnProblem, .. terms.Select(Names.Copy)];

        foreach (ISymbol clash in own.Concat(inherited).Where(symbol => generated.Remove(symbol.Name)))
        {
            bool isOwn = own.Contains(clash, SymbolEqualityComparer.Default);
            context.Findings.Report(
                Rules.NameClash, (isOwn ? clash : type).Locations[0], clash.Name, $"the generated '{type.Name}.{clash.Name}'",
                isOwn ? "Rename yours" : $"Rename the member of '{clash.ContainingType.Name}'");
            yield return clash.Name;
        }
    }

    /// <summary>The generated members that give way, because the user's code may mean something else by their names.</summary>
    public static IEnumerable<string> Yielded(ReadingContext context)
    {
        bool IsVisible(string name) => context.Type.DeclaringSyntaxReferences
            .Select(part => part.GetSyntax(context.CancellationToken)).OfType<TypeDeclarationSyntax>()
            .Where(part => !part.SyntaxTree.IsOurs() && !part.OpenBraceToken.Span.IsEmpty)
            .SelectMany(part => context.ModelOf(part).LookupSymbols(part.OpenBraceToken.Span.End, name: name)
                .Concat(context.ModelOf(part).LookupSymbols(
                    part.OpenBraceToken.Span.End, context.Type, name, includeReducedExtensionMethods: true)))
            .Any(symbol => !symbol.IsOurs());

        // A derived class's member would draw a warning for hiding ours, and an extension method would lose to it.
        bool IsForProblem(ISymbol symbol) => symbol is IMethodSymbol { IsExtensionMethod: true } extension
            ? extension.ReduceExtensionMethod(context.Type) is not null || extension.Parameters[0].Type.Inherits(context.Type)
                || IsForRequest(extension)
            : symbol.ContainingType.Inherits(context.Type);
        bool IsDeclaredFor(string name) => context.Compilation.GetSymbolsWithName(name, SymbolFilter.All, context.CancellationToken)
            .Any(symbol => !symbol.IsOurs() && IsForProblem(symbol));

        return Names.Yielding.Where(name => IsDeclaredFor(name) || IsVisible(name));
    }

    /// <summary>Those of them that give way on the request too, because an extension method would lose to them.</summary>
    public static IEnumerable<string> YieldedOnRequest(ReadingContext context) => Names.Yielding.Where(name =>
        context.Compilation.GetSymbolsWithName(name, SymbolFilter.Member, context.CancellationToken).Any(IsForRequest));

    /// <summary>Whether a method can have a property under <c>Solution.Terms</c> or <c>Solution.Slacks</c>.</summary>
    public static bool IsFree(ReadingContext context, IMethodSymbol method, bool isConstraint, IEnumerable<DeclaredTerm> earlier)
    {
        (string role, string owner, IReadOnlyList<string> generated) =
            isConstraint ? ("constraint", Names.Slacks, Names.OnSlackValues) : ("term", "Terms", Names.OnTermValues);
        string other;
        if (generated.Contains(method.Name))
            other = $"the generated 'Solution.{owner}.{method.Name}'";
        else if (earlier.FirstOrDefault(declared => declared.Method.Name == method.Name) is not { } namesake)
            return true;
        else if (namesake.Model.IsConstraint == isConstraint)
            other = $"another {role}, and each has a property under 'Solution.{owner}'";
        else
            other = isConstraint ? "a term" : "a constraint";
        context.Findings.Report(Rules.NameClash, method.Locations[0], method.Name, other, $"Rename the {role}");
        return false;
    }

    // The generator cannot see the types that it writes, so they are known only by name.
    private static bool IsForRequest(ISymbol symbol) =>
        symbol is IMethodSymbol { IsExtensionMethod: true, Parameters: [{ Type.Name: Names.Request or "IFactorizedProblem" }, ..] };
}
