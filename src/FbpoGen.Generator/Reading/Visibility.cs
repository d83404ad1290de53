using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Reading;

/// <summary>
/// The rule behind the compiler's "inconsistent accessibility" errors, which would otherwise land in generated code.
/// </summary>
internal static class Visibility
{
    /// <summary>Whether a type, leaving its containers aside, can be seen wherever the problem can.</summary>
    public static bool Covers(INamedTypeSymbol type, INamedTypeSymbol problem)
    {
        bool inAssembly = problem.AndContainers().Any(
            part =>
                part.DeclaredAccessibility is Accessibility.Internal or Accessibility.Private or Accessibility.ProtectedAndInternal);
        return !type.IsFileLocal && type.DeclaredAccessibility switch
        {
            Accessibility.Public => true,
            Accessibility.Internal => inAssembly,
            Accessibility.ProtectedOrInternal when inAssembly => true,
            _ => problem.AndContainers().Any(part => IsConfinedLike(part, type)),
        };
    }

    private static bool IsConfinedLike(INamedTypeSymbol part, INamedTypeSymbol type)
    {
        bool isPrivate = part.DeclaredAccessibility == Accessibility.Private;
        IEnumerable<INamedTypeSymbol> around = part.ContainingType.AndContainers().Take(isPrivate ? int.MaxValue : 1);
        if (type.DeclaredAccessibility != Accessibility.Private)
            around = around.SelectMany(container => container.AndBases());
        return (isPrivate || part.DeclaredAccessibility == type.DeclaredAccessibility)
            && around.Any(
                container =>
                    SymbolEqualityComparer.Default.Equals(container.OriginalDefinition, type.ContainingType?.OriginalDefinition));
    }
}
