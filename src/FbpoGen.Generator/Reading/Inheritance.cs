using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Reading;

/// <summary>Which of a base class's members a problem sees, and which override of one runs.</summary>
internal static class Inheritance
{
    /// <summary>
    /// The members of a problem and of its bases in this compilation, those of the bases first. Each is a list of its declarations:
    /// the original, then its overrides.
    /// </summary>
    public static List<List<ISymbol>> Members(ReadingContext context)
    {
        List<List<ISymbol>> members = [];
        IEnumerable<INamedTypeSymbol> basesFirst = context.Type.AndBases().Where(context.IsInSource).Reverse();
        foreach (ISymbol member in basesFirst.SelectMany(type => type.GetMembers()).Where(member => !member.IsOurs()))
        {
            if (member.IsOverride && members.Find(declarations => Overrides(member, declarations[0])) is { } overridden)
                overridden.Add(member);
            else
                members.Add([member]);
        }

        return members;
    }

    /// <summary>The last override of a method in a type, or null when a class derived from that could override it again.</summary>
    public static IMethodSymbol? FinalOverride(INamedTypeSymbol? type, IMethodSymbol method)
    {
        IMethodSymbol? last = type.AndBases().SelectMany(owner => owner.GetMembers(method.Name)).OfType<IMethodSymbol>()
            .FirstOrDefault(candidate => Overrides(candidate, method));
        return last is not null && (last.IsSealed || type!.IsSealed) && method.ContainingType.TypeKind != TypeKind.Interface
            ? last
            : null;
    }

    /// <summary>Whether an inherited member's name could mean something else within a type.</summary>
    public static bool IsHidden(INamedTypeSymbol type, ISymbol member) => type.AndBases()
        .TakeWhile(owner => !IsSame(owner, member.ContainingType))
        .SelectMany(owner => owner.GetMembers(member.Name))
        .Any(other => !other.IsOverride && !other.IsOurs());

    /// <summary>
    /// A member of a base's definition as the problem inherits it, with the base's type arguments. Any other is left as it is.
    /// </summary>
    public static ISymbol AsSeenFrom(INamedTypeSymbol type, ISymbol member) =>
        type.AndBases().SelectMany(owner => owner.GetMembers(member.Name)).FirstOrDefault(other => IsSame(other, member)) ?? member;

    // A member counts as overriding itself.
    private static bool Overrides(ISymbol? member, ISymbol original) =>
        member is not null && (IsSame(member, original) || Overrides(Overridden(member), original));

    private static ISymbol? Overridden(ISymbol member) =>
        (ISymbol?)(member as IMethodSymbol)?.OverriddenMethod ?? (member as IPropertySymbol)?.OverriddenProperty;

    private static bool IsSame(ISymbol left, ISymbol right) =>
        SymbolEqualityComparer.Default.Equals(left.OriginalDefinition, right.OriginalDefinition);
}
