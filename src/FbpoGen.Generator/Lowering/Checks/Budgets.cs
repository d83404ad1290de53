using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Recognizes a budget that a term branches on, and decides whether the code fix can make it a constraint.</summary>
internal static class Budgets
{
    /// <summary>
    /// A weighted sum that is compared with an amount. Two sums that are compared with each other, or a sum with zero, are no budget.
    /// </summary>
    public static bool IsBudget(TermContext term, IOperation operation) =>
        operation is IBinaryOperation
        {
            OperatorKind: BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual
                or BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual,
        } comparison
        && comparison.ChildOperations.Any(side => !term.Dependence.Has(side) && Signs.SmallInteger(side) != 0)
        && comparison.Descendants().Where(term.Dependence.Has).Any(part => part switch
        {
            IInvocationOperation call => call.TargetMethod.Name == "Sum",
            ILocalReferenceOperation local =>
                local.OnlyValue()?.DescendantsAndSelf()
                    .Any(inner => inner is IInvocationOperation { TargetMethod.Name: "Sum" }) == true,
            _ => false,
        });

    /// <summary>
    /// The result that the condition has for the selections that the user wants. It is known when the term itself always makes the
    /// test, and returns a mere penalty on the other side. Otherwise null.
    /// </summary>
    public static string? SideToKeep(TermContext term, IOperation condition)
    {
        if (term.Frame.Caller is not null || term.MayBeSkipped || !CanMove(term, condition)
            || Outcomes(term, condition) is not var (whenTrue, whenFalse))
        {
            return null;
        }

        (int trueRank, int falseRank) = (Rank(term, whenTrue), Rank(term, whenFalse));
        bool keepsTrue = trueRank > falseRank;
        bool isClear = trueRank != falseRank && IsConjunction(condition, keepsTrue);
        return !isClear ? null : keepsTrue ? RuleIds.KeepTrue : RuleIds.KeepFalse;
    }

    // What the term returns on each side. Null stands for the rest of its body.
    private static (IOperation WhenTrue, IOperation? WhenFalse)? Outcomes(TermContext term, IOperation condition)
    {
        static IOperation? Returned(IOperation? branch) =>
            ((branch is IBlockOperation { Operations: [.., var last] } ? last : branch) as IReturnOperation)?.ReturnedValue;
        if (condition.Parent is not IConditionalOperation fork)
            return null;
        if (fork.Type is not null)
            return fork.Ancestors().First(outer => outer.AsWritten() != fork) is IReturnOperation
                ? (fork.WhenTrue, fork.WhenFalse)
                : null;
        if (fork.Parent != term.Frame.Body || Returned(fork.WhenTrue) is not { } whenTrue)
            return null;
        IOperation? next = term.Frame.Body.Operations.SkipWhile(statement => statement != fork).ElementAtOrDefault(1);
        return (whenTrue, Returned(fork.WhenFalse ?? next));
    }

    // A real value or a reward ranks first, and a loss last. A constant that is written with a minus is taken to be negative.
    private static int Rank(TermContext term, IOperation? outcome)
    {
        if (outcome is null || term.Dependence.Has(outcome))
            return 2;
        bool hasMinus = outcome.AsWritten() is IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus };
        int sign = Signs.Of(outcome) ?? (hasMinus ? -1 : 0);
        return 1 + (term.Outline.Minimize ? -sign : sign);
    }

    private static bool IsConjunction(IOperation condition, bool result) => condition switch
    {
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } not => IsConjunction(not.Operand, !result),
        IBinaryOperation join
            when join.OperatorKind == (result ? BinaryOperatorKind.ConditionalAnd : BinaryOperatorKind.ConditionalOr) =>
            IsConjunction(join.LeftOperand, result) && IsConjunction(join.RightOperand, result),
        IBinaryOperation comparison => Comparisons.IsComparison(comparison)
            && comparison.OperatorKind != (result ? BinaryOperatorKind.NotEquals : BinaryOperatorKind.Equals),
        _ => false,
    };

    // The constraint gets a copy of each local that the condition reads, so those must be plain values that never change.
    private static bool CanMove(TermContext term, IOperation code) => !code.DeclaresVariable() && code.DescendantsAndSelf().All(part =>
        part.LocalSymbol() is not { } symbol || code.Syntax.Span.Contains(symbol.Locations[0].SourceSpan) || part switch
        {
            IParameterReferenceOperation => !term.Frame.IsWritten(symbol),
            ILocalReferenceOperation local => local.OnlyValue() is { } value && (local.Type!.IsValueType || local.IsSelection())
                && value.Ancestors().OfType<IBlockOperation>().First() == term.Frame.Body && CanMove(term, value),
            _ => false,
        });
}
