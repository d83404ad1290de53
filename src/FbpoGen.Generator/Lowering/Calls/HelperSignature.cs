using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Spells the copy of a helper, and the call of it. The builder and the shared variables come first. The user's parameters follow as
/// they are, but for numbers that depend on a selection, which are left out, and selections, which become stand-ins.
/// </summary>
/// <param name="frame">The callee's. The term's current frame is the caller's.</param>
internal sealed class HelperSignature(TermContext term, IInvocationOperation call, Callee callee, Frame frame)
{
    private readonly string _name = frame.Enclosing is null
        ? frame.Placement.Name(term, $"{Names.Copy(term.Name)}_{frame.Method.Name}{frame.Number}")
        : term.Slots.Numbered(frame.Method.Name);

    private Placement From => term.Frame.Placement;

    private Placement To => frame.Placement;

    private bool IsOnThis => call.Instance is IInstanceReferenceOperation;

    public static string StandIn(ITypeSymbol type) =>
        SelectionReader.IsVector(type) ? $"{Names.Support}.FormVector" : $"{Names.Support}.BlockItems<{type.ItemTypes()[0].Code()}>";

    public MethodCopy Method(string returns, Script body) => new(
        $"Runs the selectors of <c>{frame.Method.Name}</c> for one call from <c>{term.Name}</c>.",
        $"{To.Modifiers(From.Host, isThroughCaller: To.IsStatic || IsOnThis, frame.Syntax)}{returns} {_name}{TypeParameters()}",
        new(Parameters()),
        Constraints(),
        new(body.Lines()));

    public string LocalFunction(string returns) =>
        $"{returns} {_name}{TypeParameters()}({string.Join(", ", Parameters())}){Constraints()}";

    public string Call()
    {
        Edits edits = term.Frame.Edits;
        var syntax = (InvocationExpressionSyntax)call.Syntax;
        string receiver = IsOnThis || call.ReceiverSyntax() is null ? From.This : CodeCopier.Text(call.ReceiverSyntax()!, edits);

        // The receiver of an extension method is its first argument.
        bool isExtended = call.Arguments.Any(
            argument => argument.Parameter!.Ordinal == 0 && call.ReceiverSyntax()?.Span.Contains(argument.Value.Syntax.Span) == true);
        IEnumerable<SyntaxNode> written = isExtended
            ? [call.ReceiverSyntax()!, .. syntax.ArgumentList.Arguments]
            : syntax.ArgumentList.Arguments;
        IOperation[] dropped = [.. call.Arguments.Where(argument => IsDropped(frame.Method.Parameters[argument.Parameter!.Ordinal]))];
        IEnumerable<SyntaxNode> kept = written.Where(argument => !dropped.Any(number => argument.Span.Contains(number.Syntax.Span)));
        string[] arguments =
        [
            term.Slots.Builder,
            .. frame.Shared.Select(slot => slot.Name),
            .. TakesSelf ? new[] { receiver } : [],
            .. kept.Select(argument => CodeCopier.Text(argument, edits)),
        ];

        bool canName = callee.Method.IsGenericMethod
            && !callee.Method.TypeArguments.SelectMany(type => type.Parts()).Any(part => part.IsAnonymousType);
        string typeArguments = canName ? $"<{string.Join(", ", callee.Method.TypeArguments.Select(type => type.Code()))}>" : "";
        return $"{Qualifier(receiver)}{_name}{typeArguments}({string.Join(", ", arguments)})";
    }

    private bool TakesSelf => frame.Enclosing is null && To.Self is not null;

    private bool IsDropped(IParameterSymbol parameter) => frame.Dependence.Has(parameter) && !frame.Handles.ContainsKey(parameter);

    private string Qualifier(string receiver)
    {
        INamedTypeSymbol owner = To.IsMoved ? To.Host : callee.Method.ContainingType;
        if (frame.Enclosing is not null || (To.IsStatic && From.IsIn(owner)))
            return "";
        if (To.IsStatic)
            return owner.Code() + ".";

        ITypeSymbol? type = IsOnThis && From.Self is null ? From.Host : call.Instance?.Type;
        if (type.Inherits(To.Host))
            return receiver + ".";

        // The method that runs is an override, in a class that derives from the caller's.
        bool canName = !owner.IsGenericType && !From.Host.IsGenericType
            && term.Problem.Compilation.IsSymbolAccessibleWithin(owner, From.Host);
        return canName
            ? $"(({owner.Code()})(object){receiver})."
            : throw term.Refuse(
                call.Syntax, $"The override that would run is in '{owner.Name}', which '{From.Host.Name}' cannot name");
    }

    private IEnumerable<string> Parameters()
    {
        yield return $"{Names.Support}.ProblemBuilder {term.Slots.Builder}";
        foreach (Algebra.Slot slot in frame.Shared)
            yield return $"{slot.Type} {slot.Name}";
        if (TakesSelf)
            yield return $"{frame.Method.ContainingType.Code()} {To.Self}";

        ParameterListSyntax list = (frame.Syntax as MethodDeclarationSyntax)?.ParameterList
            ?? ((LocalFunctionStatementSyntax)frame.Syntax).ParameterList;
        foreach (IParameterSymbol parameter in frame.Method.Parameters.Where(parameter => !IsDropped(parameter)))
        {
            bool isHandle = frame.Handles.ContainsKey(parameter);
            string modifier = parameter switch
            {
                { IsParams: true } when !isHandle => "params ",
                { RefKind: RefKind.In } => "in ",
                _ => "",
            };
            string type = isHandle ? StandIn(parameter.Type) : parameter.Type.Code();
            string initial = list.Parameters[parameter.Ordinal].Default is { } clause
                ? " " + CodeCopier.Text(clause, frame.Edits)
                : "";
            yield return $"{modifier}{type} {Names.Escape(parameter.Name)}{initial}";
        }
    }

    private string TypeParameters() =>
        frame.Method.IsGenericMethod
            ? $"<{string.Join(", ", frame.Method.TypeParameters.Select(parameter => Names.Escape(parameter.Name)))}>"
            : "";

    private string Constraints() => string.Concat(
        frame.Syntax.ChildNodes().OfType<TypeParameterConstraintClauseSyntax>()
            .Select(clause => " " + CodeCopier.Text(clause, frame.Edits)));
}
