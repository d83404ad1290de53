using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;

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
            .Where(member => context.Compilation.IsSymbolAccessibleWithin(member, type));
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

    /// <summary>Whether a term can have a property under <c>Solution.Terms</c>.</summary>
    public static bool IsFree(ReadingContext context, IMethodSymbol term, IEnumerable<DeclaredTerm> earlier)
    {
        string? other = Names.OnTermValues.Contains(term.Name) ? $"the generated 'Solution.Terms.{term.Name}'"
            : earlier.Any(declared => declared.Method.Name == term.Name)
                ? "another term, and each has a property under 'Solution.Terms'"
            : null;
        if (other is not null)
            context.Findings.Report(Rules.NameClash, term.Locations[0], term.Name, other, "Rename the term");
        return other is null;
    }
}
