using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Explains code that is not on the allow-list. Nothing here decides what is accepted, only where to point and what to advise.
/// </summary>
internal static class Refusals
{
    private const string AllowList =
        "A term may take Sum, SignedSum and Count of a selection, after any Where and Select, and combine them with +, - and *";

    private const string UseRepeat = "To add up similar products, give the term an int parameter and [Term(Repeat = n)]";

    public static void Refuse(this TermContext term, IOperation operation)
    {
        operation = Culprit(term, operation);
        if (Condition(operation) is not { } condition)
            term.Refuse(operation.Syntax, Advice(operation));
        else if (!term.Dependence.Has(condition))
            term.Refuse(
                condition.Syntax,
                "A term is one formula; to switch a part of it on and off, multiply it by a constant such as (condition ? 1 : 0)");
        else if (condition.DescendantsAndSelf().FirstOrDefault(part => IsBudget(term, part)) is { } budget)
            term.Findings.Report(Rules.WeightedBudget, budget.Syntax, budget.Syntax);
        else
            term.Findings.Report(Rules.Branch, condition.Syntax, term.Name, condition.Syntax);
    }

    public static void Refuse(this TermContext term, SyntaxNode syntax, string advice)
    {
        // A loop or a local function is quoted and underlined by its first word or its name, not with its whole body.
        SyntaxToken? word = syntax switch
        {
            LocalFunctionStatementSyntax function => function.Identifier,
            StatementSyntax and not (ExpressionStatementSyntax or LocalDeclarationStatementSyntax or ReturnStatementSyntax) =>
                syntax.GetFirstToken(),
            _ => null,
        };
        term.Findings.Report(
            Rules.NotLinear, word?.GetLocation() ?? syntax.GetLocation(), term.Name, word?.Text ?? (object)syntax, advice);
    }

    /// <summary>Reports a selector or predicate that depends on a selection, at the first value in it that does.</summary>
    public static void RefuseSelector(this TermContext term, IOperation selector, int block)
    {
        IOperation use = selector.DescendantsAndSelf()
            .First(part => part.Variable() is { } variable && term.Dependence.Has(variable) && term.Dependence.Has(part));
        bool isSameBlock = term.Selections.TryGetValue(use.Variable()!, out int? inner) && inner == block;
        while (use.IsSelection()
            && use.Ancestors().First(parent => parent.AsWritten() == parent) is var outer
            && outer is IInvocationOperation or IPropertyReferenceOperation)
        {
            use = outer;
        }

        term.Findings.Report(
            Rules.DependentSelector, use.Syntax, term.Block(block).Member.Name, use.Syntax,
            isSameBlock
                ? "Pairs of items from one block make the problem NP-hard; a selector may read the whole block, but not its selection"
                : "Multiply the two sums instead, or make the inner sum the whole selector, "
                + "as in rows.Sum(r => columns.Sum(c => Table[r, c]))");
    }

    // In selection.OrderBy(...).Take(3).Sum(...), the fault is the first step that leaves the selection.
    private static IOperation Culprit(TermContext term, IOperation operation)
    {
        while (true)
        {
            IOperation? inner = operation switch
            {
                IExpressionStatementOperation statement => statement.Operation,
                IInvocationOperation or IMemberReferenceOperation or IConversionOperation =>
                    operation.ChildOperations.FirstOrDefault(term.Dependence.Has)?.AsWritten() is { } operand
                    && operand is IInvocationOperation or IMemberReferenceOperation or IBinaryOperation or IConditionalOperation
                    && !operand.IsSelection() && operand.Type.AsNumber() is null ? operand : null,
                _ => null,
            };
            if (inner is null)
                return operation;
            operation = inner;
        }
    }

    private static IOperation? Condition(IOperation operation) => operation switch
    {
        IConditionalOperation conditional => conditional.Condition,
        ISwitchExpressionOperation choice => choice.Value,
        ISwitchOperation choice => choice.Value,
        IBinaryOperation or IIsPatternOperation when operation.Type?.SpecialType == SpecialType.System_Boolean => operation,
        _ => null,
    };

    private static bool IsBudget(TermContext term, IOperation operation) =>
        operation is IBinaryOperation
        {
            OperatorKind: BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual
                or BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual,
        } comparison
        && comparison.ChildOperations.Any(side => !term.Dependence.Has(side) && Signs.SmallInteger(side) != 0)
        && comparison.Descendants().Where(term.Dependence.Has).Any(part => part switch
        {
            IInvocationOperation call => call.TargetMethod.Name == "Sum",
            ILocalReferenceOperation local => local.Local.DeclaringSyntaxReferences.Any(
                declaration =>
                    declaration.GetSyntax(term.Problem.CancellationToken).DescendantTokens().Any(token => token.Text == "Sum")),
            _ => false,
        });

    private static string Advice(IOperation operation) => operation switch
    {
        IInvocationOperation call => Advice(call),
        IForEachLoopOperation loop when loop.Collection.AsWritten().IsSelection() => "Write the loop as a Sum over the selection",
        ILoopOperation => UseRepeat,
        ILocalFunctionOperation or IAnonymousFunctionOperation or IDelegateCreationOperation =>
            "Only the term's own body may read a selection, so write the expression in place",
        IConversionOperation conversion when conversion.Operand.IsSelection() => "Keep the selection as a Selection<T>, with var",
        _ => AllowList,
    };

    private static string Advice(IInvocationOperation call) => call.TargetMethod.Name switch
    {
        "Max" or "Min" or "MaxBy" or "MinBy" or "Clamp" when call.IsLinq() =>
            "An extreme is not a sum over the chosen items; for the single best item, use Sum with [Limit(Exactly = 1)]",
        "Max" or "Min" or "Clamp" =>
            "A cap or floor on a sum is a weighted budget, which contains knapsack; bound the count with [Limit] instead",
        "Average" => "An average divides by the number chosen; fix that with [Limit(Exactly = n)], and divide a Sum by n",
        "Abs" => "To maximize a magnitude, multiply by the SignedSum of a block with one item, whose choice picks the sign",
        "Pow" => "For a square, put the sum in a local and multiply that by itself",
        "Any" or "All" or "Contains" => "Count the items instead, with Where(...).Count, or bound them with [Limit]",
        "Where" or "Select" when call.IsLinq() && call.Arguments[0].AsWritten().IsSelection() =>
            "An item's position among the chosen depends on the other choices; use a lambda without an index, "
                + "and keep positions in the items",
        "Sum" when call.IsLinq() && call.Arguments[0].AsWritten().IsSelection() =>
            "This is LINQ's Sum, not the selection's; write the selector as a lambda that gives a number that is never null",
        "Sum" when call.IsLinq() => UseRepeat,
        _ when call.TargetMethod.Locations.Any(location => location.IsInSource) =>
            $"The solver cannot see into '{call.TargetMethod.Name}'; write its body in place, or make it a term of its own",
        _ => AllowList,
    };
}
