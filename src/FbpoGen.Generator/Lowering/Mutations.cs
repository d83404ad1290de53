using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Refuses writes that would make a selector's result depend on when, or how often, it runs.</summary>
internal static class Mutations
{
    public static void Check(TermContext term, IBlockOperation body)
    {
        int firstDependent = body.Operations.FirstOrDefault(term.Dependence.Has)?.Syntax.SpanStart ?? int.MaxValue;
        HashSet<string> reported = [];
        foreach (IOperation target in Targets(body))
        {
            if (Fault(term, body, target, firstDependent) is { } fault && reported.Add(target.Syntax.ToString()))
                term.Findings.Report(Rules.ChangingVariable, target.Syntax, term.Name, target.Syntax, fault);
        }
    }

    /// <summary>Everything that the code assigns to, or hands out by reference.</summary>
    public static IEnumerable<IOperation> Targets(IOperation code) =>
        code.DescendantsAndSelf().SelectMany(operation => operation switch
    {
        IAssignmentOperation assignment => Flatten(assignment.Target),
        IIncrementOrDecrementOperation step => Flatten(step.Target),
        IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument => Flatten(argument.Value),
        _ => [],
    });

    private static IEnumerable<IOperation> Flatten(IOperation target) => target switch
    {
        ITupleOperation tuple => tuple.Elements.SelectMany(Flatten),
        IDiscardOperation or IDeclarationExpressionOperation => [],
        _ => [target],
    };

    private static string? Fault(TermContext term, IBlockOperation body, IOperation target, int firstDependent)
    {
        IOperation root = Root(target);
        if (root is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver })
            return null;

        IMethodSymbol? function = target.Function();
        if (root.Variable() is not { } variable
            || !SymbolEqualityComparer.Default.Equals(variable.ContainingSymbol, function ?? term.Method)
            || (variable is IParameterSymbol && root != target))
        {
            return function is null ? "which outlives the term" : "which outlives one call of a selector";
        }

        // A local that holds a sum is followed symbolically, and one that is settled before any selection is read is a constant.
        if (function is not null || term.Dependence.Has(variable) || target.Syntax.SpanStart < firstDependent)
            return null;

        // A loop or branch that reads a selection is refused as a whole, with better advice.
        IOperation statement = target.Ancestors().First(parent => parent.Parent == body);
        bool isFormula = term.Dependence.Has(statement);
        return isFormula && statement is ILoopOperation or IConditionalOperation ? null
            : term.Dependence.Uses(variable).Any(use => use.Function() is not null) ? "which a selector captures"
            : isFormula ? "in the middle of its formula"
            : null;
    }

    private static IOperation Root(IOperation target) => target switch
    {
        IMemberReferenceOperation { Instance: { } instance } => Root(instance),
        IArrayElementReferenceOperation element => Root(element.ArrayReference),
        IImplicitIndexerReferenceOperation element => Root(element.Instance),
        _ => target,
    };
}
