using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Reading;

/// <summary>Recognizes the library's types by name, and spells the user's symbols.</summary>
internal static class Symbols
{
    public const string Problem = "FactorizedProblemAttribute";
    public const string Block = "BlockAttribute";
    public const string Term = "TermAttribute";
    public const string Constraint = "ConstraintAttribute";
    public const string Limit = "LimitAttribute";

    private static readonly SymbolDisplayFormat Qualified =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public static bool Is(this ITypeSymbol? type, string @namespace, string name) =>
        type is { ContainingType: null, TypeKind: not TypeKind.Error } && type.Name == name
            && type.ContainingNamespace?.ToDisplayString() == @namespace;

    public static IEnumerable<AttributeData> Attributes(this ISymbol symbol, string name) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass.Is("FbpoGen", name));

    public static bool Has(this ISymbol symbol, string attribute) => symbol.Attributes(attribute).Any();

    /// <summary>The T of a Selection&lt;T&gt;, or null for any other type.</summary>
    public static ITypeSymbol? SelectedType(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { TypeArguments: [var item] } && type.Is("FbpoGen", "Selection") ? item : null;

    /// <summary>Each T for which a type is an IEnumerable&lt;T&gt;.</summary>
    public static ITypeSymbol[] ItemTypes(this ITypeSymbol? type)
    {
        IEnumerable<ITypeSymbol> items = type switch
        {
            null => [],
            ITypeParameterSymbol parameter => parameter.ConstraintTypes.SelectMany(ItemTypes),
            _ => type.AllInterfaces.Prepend(type as INamedTypeSymbol)
                .Where(candidate => candidate?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)
                .Select(enumerable => enumerable!.TypeArguments[0]),
        };
        return [.. items.Distinct<ITypeSymbol>(SymbolEqualityComparer.Default)];
    }

    /// <summary>Whether a type is an extension block of C# 14, for which this version of Roslyn has no name.</summary>
    public static bool IsExtensionBlock(this INamedTypeSymbol type) => type.TypeKind > TypeKind.FunctionPointer;

    public static NumberType? AsNumber(this ITypeSymbol? type) => type?.SpecialType switch
    {
        SpecialType.System_Int32 => NumberType.Int,
        SpecialType.System_Int64 => NumberType.Long,
        SpecialType.System_Single => NumberType.Float,
        SpecialType.System_Double => NumberType.Double,
        SpecialType.System_Decimal => NumberType.Decimal,
        _ when type.Is("System.Numerics", "BigInteger") => NumberType.BigInteger,
        _ when type.Is("Rationals", "Rational") => NumberType.Rational,
        _ => null,
    };

    /// <summary>The type of a field, or of a property that can be read. Null for any other symbol.</summary>
    public static ITypeSymbol? ValueType(this ISymbol? symbol) => symbol switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol { IsIndexer: false, IsWriteOnly: false } property => property.Type,
        _ => null,
    };

    /// <summary>The type and those that it is nested in, the innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.ContainingType)
            yield return type;
    }

    /// <summary>The type and its base classes.</summary>
    public static IEnumerable<INamedTypeSymbol> AndBases(this INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
            yield return type;
    }

    /// <summary>Whether a type is another or derives from it, whatever their type arguments.</summary>
    public static bool Inherits(this ITypeSymbol? type, INamedTypeSymbol other) => (type as INamedTypeSymbol).AndBases()
        .Any(part => SymbolEqualityComparer.Default.Equals(part.OriginalDefinition, other.OriginalDefinition));

    /// <summary>Every named type that spelling this type mentions.</summary>
    public static IEnumerable<INamedTypeSymbol> Parts(this ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => array.ElementType.Parts(),
        INamedTypeSymbol named =>
            named.AndContainers().SelectMany(
                part => part.TypeArguments.Where(_ => !part.IsUnboundGenericType).SelectMany(Parts).Prepend(part)),
        _ => [],
    };

    public static bool IsMissing(this ITypeSymbol? type) => type.Parts().Any(part => part.TypeKind == TypeKind.Error);

    /// <summary>The analyzer sees the generator's output, which the generator itself does not.</summary>
    /// <remarks>The compiler puts a generator's files in a folder named after its type.</remarks>
    public static bool IsOurs(this SyntaxTree? tree) => tree?.FilePath.Contains("FbpoGen.Generator.ProblemGenerator") == true;

    public static bool IsOurs(this ISymbol symbol) =>
        symbol.Locations.Length > 0 && symbol.Locations.All(location => location.SourceTree.IsOurs());

    public static string Code(this ITypeSymbol type) => type.ToDisplayString(Qualified);

    /// <summary>The name for a message.</summary>
    public static string Short(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    /// <summary>
    /// Names a member from inside its type. No generated local starts with a capital, so only other names need a qualifier.
    /// </summary>
    public static string Access(this ISymbol member)
    {
        string name = Names.Escape(member.Name);
        bool startsWithCapital = Names.Camel(member.Name) != member.Name;
        if (startsWithCapital)
            return name;
        return member.IsStatic ? $"{member.ContainingType.Code()}.{name}" : $"this.{name}";
    }

    /// <summary>The type itself or a container, if it is file-local and so hides the type from other files.</summary>
    public static INamedTypeSymbol? FileLocalPart(this INamedTypeSymbol type) =>
        type.AndContainers().FirstOrDefault(part => part.IsFileLocal);
}
