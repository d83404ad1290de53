using System.Globalization;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Reading;

/// <summary>Reads the named arguments of one attribute. A method gives null both for an absent argument and for a bad one.</summary>
internal sealed class AttributeReader(ReadingContext context, AttributeData attribute)
{
    private const string CountAdvice = "Write an int, or the nameof an int property or field of the problem";

    public AttributeSyntax Syntax { get; } =
        (AttributeSyntax)attribute.ApplicationSyntaxReference!.GetSyntax(context.CancellationToken);

    /// <summary>The named arguments as people say them, such as <c>AtMost = 1, Per = Brand</c>.</summary>
    public string Text => string.Join(", ", attribute.NamedArguments.Select(
        argument => $"{argument.Key} = {Convert.ToString(argument.Value.Value, CultureInfo.InvariantCulture)}"));

    public AttributeArgumentSyntax? Argument(string name) =>
        Syntax.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name);

    public void Refuse(SyntaxNode at, string fault, string advice) =>
        context.Findings.Report(Rules.BadArgument, at, at, fault, advice);

    public Count? Count(string name, int least)
    {
        if (Value(name) is not { } given)
            return null;
        (AttributeArgumentSyntax argument, TypedConstant value) = given;
        ITypeSymbol? type = value.Type;
        object? constant = value.Kind == TypedConstantKind.Primitive ? value.Value : null;
        string? code = null;

        // A string is the nameof a member, which holds the count. It is still a constant if that member is one.
        if (constant is string)
        {
            if (Member(argument, context.Type, receiver: null, CountAdvice) is not { } named)
                return null;
            (type, constant, code) = (named.Member.ValueType(), (named.Member as IFieldSymbol)?.ConstantValue, named.Access);
        }

        if (type.AsNumber() is { } number && !number.IsInteger() && attribute.AttributeClass!.Name == Symbols.Limit)
            context.Findings.Report(Rules.WeightedBudget, argument, argument);
        else if (type.AsNumber() != NumberType.Int)
            Refuse(argument, "is not an int", CountAdvice);
        else if (constant is int count && count < least)
            Refuse(argument, "is out of range", $"Make it at least {least}");
        else
            return new Count(code ?? ((int)constant!).ToString(CultureInfo.InvariantCulture), constant as int?);
        return null;
    }

    /// <summary>The expression that reads the group of an item called <c>item</c>.</summary>
    public string? ItemGroup(ITypeSymbol itemType) => ItemMember("Per", itemType, _ => true, "cannot divide the items into groups");

    /// <summary>The same for its key.</summary>
    public string? ItemKey(ITypeSymbol itemType) =>
        ItemMember("Key", itemType, IsKey, "has a type that does not compare and print by value, so it cannot identify an item");

    // A key is compared with Equals, and stored as its text.
    private static bool IsKey(ITypeSymbol type)
    {
        if (type.TypeKind is TypeKind.TypeParameter or TypeKind.Interface or TypeKind.Enum || type.SpecialType != SpecialType.None)
            return true;
        if (type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } or { IsTupleType: true })
            return ((INamedTypeSymbol)type).TypeArguments.All(IsKey);
        bool Overrides(string method) => (type as INamedTypeSymbol).AndBases()
            .Any(owner => owner.SpecialType == SpecialType.None && owner.GetMembers(method).Any(member => member.IsOverride));
        return Overrides(nameof(ToString)) && (type.IsValueType || Overrides(nameof(Equals)));
    }

    private string? ItemMember(string name, ITypeSymbol itemType, Func<ITypeSymbol, bool> suits, string fault)
    {
        string advice = $"Write the nameof a property or field of '{itemType.Short()}'";
        if (Value(name)?.Syntax is not { } argument)
            return null;
        if (Member(argument, itemType, "item", advice) is not { } named)
            return null;

        // The value is kept for each item, which a ref struct or a pointer cannot be.
        ITypeSymbol? type = named.Member.ValueType();
        bool canBeHeld = type is { IsRefLikeType: false, TypeKind: not TypeKind.Pointer };
        if (!named.Member.IsStatic && canBeHeld && suits(type!))
            return named.Access;
        Refuse(argument, fault, advice);
        return null;
    }

    private (AttributeArgumentSyntax Syntax, TypedConstant Value)? Value(string name)
    {
        if (Argument(name) is not { } argument)
            return null;
        TypedConstant value = attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value;
        if (value.Kind != TypedConstantKind.Error)
            return (argument, value);
        context.Findings.FailSilently();
        return null;
    }

    // The string of a nameof keeps only the last identifier, so the member is found from the operand.
    private (ISymbol Member, string Access)? Member(
        AttributeArgumentSyntax argument, ITypeSymbol owner, string? receiver, string advice)
    {
        if (argument.Expression is not InvocationExpressionSyntax { ArgumentList.Arguments: [var operand] })
        {
            Refuse(argument, "does not use nameof", advice);
            return null;
        }

        ISymbol? member = SymbolOf(operand.Expression);
        if (member.ValueType().IsMissing() || (member is null && context.ModelOf(operand).GetMemberGroup(operand.Expression).IsEmpty))
            context.Findings.FailSilently();
        else if (Path(operand.Expression, owner, receiver) is { } access)
            return (member!, access);
        else
            Refuse(argument, $"names nothing that can be read from '{owner.Short()}'", advice);
        return null;
    }

    private string? Path(ExpressionSyntax expression, ITypeSymbol owner, string? receiver)
    {
        ISymbol? member = SymbolOf(expression);
        if (member.ValueType() is null || !context.Mention(member!))
            return null;

        bool isInPath = expression is MemberAccessExpressionSyntax { Expression: var start }
            && SymbolOf(start).ValueType() is not null;
        bool isInherited = context.IsInSource(member!) && context.Type.BaseType.Inherits(member!.ContainingType);
        if (isInherited && receiver is null && !isInPath)
            return context.Bridges.Access(Inheritance.AsSeenFrom(context.Type, member!));
        if (!context.Compilation.IsSymbolAccessibleWithin((member as IPropertySymbol)?.GetMethod ?? member!, context.Type))
            return null;

        string name = Names.Escape(member!.Name);
        if (member.IsStatic)
            return SymbolEqualityComparer.Default.Equals(member.ContainingType, context.Type)
                ? member.Access()
                : $"{member.ContainingType.Code()}.{name}";
        if (isInPath)
            return Path(((MemberAccessExpressionSyntax)expression).Expression, owner, receiver) is { } path ? $"{path}.{name}" : null;

        Conversion conversion = context.Compilation.ClassifyConversion(owner, member.ContainingType);
        if (conversion.IsIdentity)
            return receiver is null ? member.Access() : $"{receiver}.{name}";
        if (!conversion.IsImplicit || conversion.IsUserDefined)
            return null;

        // The cast finds the member even if the owner hides it. But C# lets no protected member be reached through its base type.
        string instance = receiver ?? "this";
        bool isProtected = member.DeclaredAccessibility == Accessibility.Protected;
        return isProtected ? $"{instance}.{name}" : $"(({member.ContainingType.Code()}){instance}).{name}";
    }

    private ISymbol? SymbolOf(ExpressionSyntax expression) =>
        context.ModelOf(expression).GetSymbolInfo(expression, context.CancellationToken).Symbol;
}
