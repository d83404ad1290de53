using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Reading;

/// <summary>
/// Names the problem's members from its generated code. One that is private to a base, or hidden, gets a method there.
/// </summary>
internal sealed class Bridges(ReadingContext context)
{
    private readonly List<ISymbol> _members = [];

    /// <summary>The expression that reads a property or field, or the name to call a method by.</summary>
    public string Access(ISymbol member)
    {
        ISymbol used = (member as IPropertySymbol)?.GetMethod ?? member;
        if (context.Compilation.IsSymbolAccessibleWithin(used, context.Type) && !Inheritance.IsHidden(context.Type, member))
            return member.Access();

        if (!_members.Contains(member, SymbolEqualityComparer.Default))
        {
            _members.Add(member);
            if (!context.CanExtend(member.ContainingType))
                context.ReportNotPartial(
                    member.ContainingType, member.Locations[0], $"'{context.Type.Name}' cannot use its '{member.Name}'");
        }

        return Name(member) + (member is IMethodSymbol ? "" : "()");
    }

    public IEnumerable<PlacedCopy> Methods(TypeScope problem) => _members.Select(inherited =>
    {
        ISymbol member = inherited.OriginalDefinition;
        SyntaxNode declaration =
            member.Locations[0].SourceTree!.GetRoot(context.CancellationToken).FindNode(member.Locations[0].SourceSpan);
        IParameterSymbol[] parameters = [.. (member as IMethodSymbol)?.Parameters ?? Enumerable.Empty<IParameterSymbol>()];
        string arguments = member is IMethodSymbol
            ? $"({string.Join(", ", parameters.Select(parameter => Names.Escape(parameter.Name)))})"
            : "";
        ITypeSymbol returns = member.ValueType() ?? ((IMethodSymbol)member).ReturnType;
        var method = new MethodCopy(
            $"Lets <c>{context.Type.Name}</c> use <c>{member.Name}</c>.",
            $"private protected {(member.IsStatic ? "static " : "")}{returns.Code()} {Name(inherited)}",
            new(parameters.Select(parameter => $"{parameter.Type.Code()} {Names.Escape(parameter.Name)}")),
            Constraints: "",
            new([new CopiedCode($"return {member.Access()}{arguments};")]));
        return new PlacedCopy(ScopeReader.Beside(context, problem, declaration), ScopeReader.Namespaces(context, declaration), method);
    });

    private string Name(ISymbol member) => context.Marked($"__{member.ContainingType.Name}_{member.Name}");
}
