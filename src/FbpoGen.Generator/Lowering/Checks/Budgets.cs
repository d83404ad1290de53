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
    public static bool IsBudget(TermContext term, IOperation operation)
    {
        bool isInequality = operation is IBinaryOperation
        {
            OperatorKind: BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual
                or BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual,
        };
        if (!isInequality)
            return false;
        bool hasAmount = operation.ChildOperations.Any(side => !term.Dependence.Has(side) && Signs.SmallInteger(side) != 0);
        return hasAmount && operation.Descendants().Where(term.Dependence.Has).Any(HoldsSum);
    }

    /// <summary>
    /// The result that the condition has for the selections that the user wants. It is known when the term itself always makes the
    /// test, and returns a mere penalty on the other side. Otherwise null.
    /// </summary>
    public static string? SideToKeep(TermContext term, IOperation condition)
    {
        bool isAlwaysTested = term.Frame.Caller is null && !term.MayBeSkipped;
        if (!isAlwaysTested || !CanMove(term, condition))
            return null;
        if (Outcomes(term, condition) is not { } outcomes)
            return null;

        (int trueRank, int falseRank) = (Rank(term, outcomes.WhenTrue), Rank(term, outcomes.WhenFalse));
        bool keepsTrue = trueRank > falseRank;
        if (trueRank == falseRank || !IsConjunction(condition, keepsTrue))
            return null;
        return keepsTrue ? RuleIds.KeepTrue : RuleIds.KeepFalse;
    }

    // A call of Sum, or a local whose one value has such a call in it.
    private static bool HoldsSum(IOperation part)
    {
        static bool IsSum(IOperation operation) => operation is IInvocationOperation { TargetMethod.Name: "Sum" };
        IOperation? value = (part as ILocalReferenceOperation)?.OnlyValue();
        return value is null ? IsSum(part) : value.DescendantsAndSelf().Any(IsSum);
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

    // Whether the condition has the result just when some comparisons all hold, each of which a constraint could state.
    private static bool IsConjunction(IOperation condition, bool result)
    {
        foreach ((IOperation part, bool wanted) in ConditionLowering.Chain(condition, result, needsAll: true))
        {
            if (part is not IBinaryOperation comparison || !Comparisons.IsComparison(comparison))
                return false;
            bool needsUnequal = comparison.OperatorKind == (wanted ? BinaryOperatorKind.NotEquals : BinaryOperatorKind.Equals);

            // The code fix takes a condition apart at && and ||, but not at & and |.
            bool isJoinedEagerly = part.Ancestors().TakeWhile(outer => outer != condition.Parent)
                .Any(outer => outer is IBinaryOperation { OperatorKind: BinaryOperatorKind.And or BinaryOperatorKind.Or });
            if (needsUnequal || isJoinedEagerly)
                return false;
        }

        return true;
    }

    // The constraint gets a copy of each local that the condition reads, so those must be plain values that never change.
    private static bool CanMove(TermContext term, IOperation code)
    {
        bool NamesOuterSymbol(IOperation part) =>
            part.LocalSymbol() is { } symbol && !code.Syntax.Span.Contains(symbol.Locations[0].SourceSpan);
        return !code.DeclaresVariable() && code.DescendantsAndSelf().Where(NamesOuterSymbol).All(use => CanCopy(term, use));
    }

    private static bool CanCopy(TermContext term, IOperation use)
    {
        if (use is IParameterReferenceOperation)
            return !term.Frame.IsWritten(use.LocalSymbol()!);
        if (use is not ILocalReferenceOperation local || local.OnlyValue() is not { } value)
            return false;

        // An object could be changed between its declaration and the test, with no assignment to show for it.
        bool isPlainValue = local.Type!.IsValueType || local.IsSelection();
        bool isAtTopLevel = value.Ancestors().OfType<IBlockOperation>().First() == term.Frame.Body;
        return isPlainValue && isAtTopLevel && CanMove(term, value);
    }
}
