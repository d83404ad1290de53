using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The allow-list for the body of a constraint, or of a helper that gives its result. Whatever the data, the result must come down to
/// comparisons that all have to hold. Conditions that do not depend on a selection only decide which comparisons those are.
/// </summary>
/// <param name="leave">Writes the jump out of the copy.</param>
internal sealed class ConditionLowering(TermContext term, Action leave)
{
    /// <summary>Reads the current frame's body.</summary>
    public void ReadBody()
    {
        Frame frame = term.Frame;
        void Return(IOperation value, bool isLast)
        {
            Require(value, result: true);
            if (isLast)
                return;
            leave();
            frame.MayHaveReturned |= value.ConstantValue.Value is not false;
        }

        new StatementLowering(term, frame.Body, Return) { TryGuard = TryGuard }.Lower();
    }

    /// <summary>
    /// The operands of a chain of "and" and "or", through any negations, each with the result that it needs for the whole to have one.
    /// </summary>
    /// <param name="needsAll">Whether to split where all operands must have their results, or else where any one is enough.</param>
    public static IEnumerable<(IOperation Part, bool Result)> Chain(IOperation condition, bool result, bool needsAll)
    {
        if (condition is IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, OperatorMethod: null, IsLifted: false } not)
            return Chain(not.Operand, !result, needsAll);
        bool isLink = IsAnd(condition) is { } isAnd && (isAnd == result) == needsAll;
        return isLink ? condition.ChildOperations.SelectMany(part => Chain(part, result, needsAll)) : [(condition, result)];
    }

    // Null for anything but the plain "and" or "or" of two conditions.
    private static bool? IsAnd(IOperation operation) => operation switch
    {
        not IBinaryOperation { OperatorMethod: null, IsLifted: false } => null,
        IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.And } => true,
        IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalOr or BinaryOperatorKind.Or } => false,
        _ => null,
    };

    // "if (condition) return false;" says that the condition is false. What follows it runs for every valid selection.
    private bool TryGuard(IConditionalOperation statement)
    {
        IOperation body = statement.WhenTrue is IBlockOperation { Operations: [var only] } ? only : statement.WhenTrue;
        bool isGuard = body is IReturnOperation { ReturnedValue.ConstantValue.Value: false } && statement.WhenFalse is null
            && term.Dependence.Has(statement.Condition) && term.Loops.TrueForAll(loop => loop.Block is null);
        if (isGuard)
            Require(statement.Condition, result: false);
        return isGuard;
    }

    private void Require(IOperation condition, bool result)
    {
        foreach ((IOperation part, bool wanted) in Chain(condition, result, needsAll: true))
        {
            term.CheckProgress();
            if (term.Dependence.Has(part))
                RequireDependent(part, wanted);
            else if (part.ConstantValue.Value is not bool constant)
                term.Branches.When(part, !wanted, FailAndLeave);
            else if (constant != wanted)
                term.Comparisons.Fail();
        }
    }

    // What follows may rely on the condition, as on a test for null.
    private void FailAndLeave()
    {
        term.Comparisons.Fail();
        leave();
    }

    private void RequireDependent(IOperation condition, bool result)
    {
        switch (condition)
        {
            case IBinaryOperation join when IsAnd(join) is not null:
                RequireAny(join, [.. Chain(join, result, needsAll: false)]);
                break;
            case IBinaryOperation comparison when Comparisons.IsComparison(comparison):
                term.Comparisons.Require(comparison, result);
                break;
            case IIsPatternOperation test:
                term.Comparisons.Require(test, result);
                break;
            case IConditionalOperation { IsRef: false } or ISwitchExpressionOperation:
                term.Branches.EachArm(condition, arm => Require(arm, result));
                break;
            case IInvocationOperation call when result && term.Calls.IsHelper(call):
                term.Calls.ForCondition(call);
                break;
            default:
                throw term.Refuse(condition.Syntax, Advice.ForCondition(term, condition));
        }
    }

    // The one part that depends on a selection must hold unless another does.
    private void RequireAny(IOperation whole, List<(IOperation Part, bool Result)> parts)
    {
        List<(IOperation Part, bool Result)> others = parts.FindAll(entry => !term.Dependence.Has(entry.Part));
        if (parts.Except(others).ToArray() is not [var dependent])
            throw term.Refuse(whole.Syntax, Advice.Either);
        if (dependent != parts[parts.Count - 1] && dependent.Part.DeclaresVariable())
            throw term.Refuse(whole.Syntax, "Put the part that depends on a selection last");

        void Unless(int index)
        {
            if (index < others.Count)
                term.Branches.When(others[index].Part, !others[index].Result, () => Unless(index + 1));
            else
                Require(dependent.Part, dependent.Result);
        }

        Unless(0);
    }
}
