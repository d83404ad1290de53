using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace FbpoGen.Generator.Lowering;

/// <summary>Refuses writes that would make a selector's result depend on when, or how often, it runs.</summary>
internal static class Mutations
{
    public static void Check(TermContext term)
    {
        HashSet<string> reported = [];
        foreach (IOperation target in Targets(term.Frame.Body))
        {
            if (Fault(term, target) is not { } fault)
                continue;
            bool isFirstChange = reported.Add(target.Syntax.ToString());
            if (isFirstChange)
                term.Findings.Report(
                    Rules.ChangingVariable, target.Syntax, term.Name, $"changes '{Findings.Excerpt(target.Syntax)}', {fault}");
        }

        if (reported.Count > 0)
            throw new RefusedException();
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

    private static string? Fault(TermContext term, IOperation target)
    {
        const string Once = "The solver runs each selector once per item, chosen or not, so its result must depend on the item alone";
        const string Copy = "Put the new value in a new local, which is set once";
        IOperation root = Root(target);
        if (root is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver })
            return null;

        IMethodSymbol? function = target.Function();
        if (root.Variable() is not { } variable
            || !SymbolEqualityComparer.Default.Equals(variable.ContainingSymbol, function ?? term.Frame.Method)
            || (variable is IParameterSymbol && root != target))
        {
            return $"which outlives {(function is null ? "the term" : "one call of a selector or local function")}. {Once}";
        }

        // A local that holds a sum is followed symbolically, and one that is settled before any selection is read is a constant.
        if (term.Dependence.Has(variable) || IsSettled(term, target, variable))
            return null;
        if (term.Dependence.Uses(variable).Any(use => !SymbolEqualityComparer.Default.Equals(use.Function(), function)))
            return $"which a selector captures. {Copy}";
        IOperation? statement = target.Ancestors().FirstOrDefault(outer => outer.Syntax is StatementSyntax);
        bool isInFormula = statement is IExpressionStatementOperation or IReturnOperation or IVariableDeclarationGroupOperation
            && term.Dependence.Has(statement);
        return isInFormula ? $"in the middle of its formula. {Copy}" : null;
    }

    private static bool IsSettled(TermContext term, IOperation target, ISymbol variable)
    {
        TextSpan declared = variable.Locations[0].SourceSpan;
        IOperation scope = target.Ancestors().First(outer => outer.Parent is null || outer == term.Frame.Body || outer switch
        {
            IBlockOperation { Parent: IAnonymousFunctionOperation or ILocalFunctionOperation } =>
                outer.Parent.Syntax.Span.Contains(declared),
            IBlockOperation or ILoopOperation or ISwitchOperation => outer.Syntax.Span.Contains(declared),
            _ => false,
        });

        // Whatever an iteration of a for loop has captured is out of scope by the time that its header steps on.
        bool isStep = scope is IForLoopOperation loop && !loop.Body.Syntax.Span.Contains(target.Syntax.Span);
        return isStep || !(scope.ChildOperations.FirstOrDefault(term.Dependence.Has)?.Syntax.SpanStart <= target.Syntax.SpanStart);
    }

    /// <summary>What a chain of members and elements starts from.</summary>
    public static IOperation Root(IOperation target) => target switch
    {
        IMemberReferenceOperation { Instance: { } instance } => Root(instance),
        IArrayElementReferenceOperation element => Root(element.ArrayReference),
        IImplicitIndexerReferenceOperation element => Root(element.Instance),
        _ => target,
    };
}
