using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Reports code that is not on the allow-list. Nothing here decides what is accepted, only which rule applies and where to point.
/// Each method gives the exception for its caller to throw.
/// </summary>
internal static class Refusals
{
    public static RefusedException Refuse(this TermContext term, IOperation operation)
    {
        operation = Culprit(term, operation);
        return Condition(operation) is { } condition && term.Dependence.Has(condition)
            ? term.RefuseCondition(condition)
            : term.Refuse(operation.Syntax, Advice.For(term, operation));
    }

    public static RefusedException Refuse(this TermContext term, SyntaxNode syntax, string advice)
    {
        // A statement with a body is quoted and underlined by its first word alone.
        bool hasBody = syntax is StatementSyntax
            and not (ExpressionStatementSyntax or LocalDeclarationStatementSyntax or ReturnStatementSyntax);
        SyntaxToken word = syntax.GetFirstToken();
        Location location = hasBody ? word.GetLocation() : syntax.GetLocation();
        return Report(term, Rules.NotLinear, location, term.Name, hasBody ? word.Text : syntax, advice);
    }

    public static RefusedException RefuseCondition(this TermContext term, IOperation condition)
    {
        if (!term.IsConstraint && condition.DescendantsAndSelf().FirstOrDefault(part => Budgets.IsBudget(term, part)) is { } budget)
        {
            term.Findings.ReportFixable(
                Rules.WeightedBudget, budget.Syntax.GetLocation(), Budgets.SideToKeep(term, condition), budget.Syntax);
            return new RefusedException();
        }

        string advice = term.IsConstraint ? Advice.Comparisons : Advice.FixCount(term, condition) ?? Advice.None;
        return Report(term, Rules.Branch, condition.Syntax.GetLocation(), term.Name, condition.Syntax, advice);
    }

    public static RefusedException RefuseDivisor(this TermContext term, IOperation divisor, string? advice = null) => Report(
        term, Rules.DivisionBySelection, divisor.Syntax.GetLocation(), term.Name, divisor.Syntax,
        advice ?? Advice.ForDivisor(term, divisor));

    public static RefusedException RefuseConversion(this TermContext term, IConversionOperation conversion)
    {
        (NumberType from, NumberType? to) = (conversion.Operand.Type.AsNumber()!.Value, conversion.Type.AsNumber());
        if (to is null && conversion.Conversion is not { IsNumeric: true, IsImplicit: false })
        {
            return term.Refuse(
                conversion.Syntax,
                "What depends on a selection must stay an int, long, float, double, decimal, BigInteger or Rational");
        }

        (string harm, string advice) = (from.IsInteger(), to?.IsInteger() ?? true) switch
        {
            (true, true) => ("overflow", "If the value always fits, remove the cast, and widen the type that receives it"),
            (false, true) => ("drop a fraction", Advice.None),
            _ => ("round", "Convert each item's value inside the selector instead, which changes only the rounding"),
        };
        return Report(
            term, Rules.Narrowing, conversion.Syntax.GetLocation(), conversion.Syntax, conversion.Operand.Type!.Short(),
            conversion.Type!.Short(), harm, advice);
    }

    public static RefusedException RefuseProduct(
        this TermContext term, (Factor First, Factor Second) pair, bool isMultipliedOut = false)
    {
        int block = pair.First.Blocks.Intersect(pair.Second.Blocks).First();
        bool isSquare = pair.First.Key == pair.Second.Key && pair.First.Blocks.Count == 1;
        bool hasCount = pair.First.IsCount || pair.Second.IsCount;
        string usualAdvice = isSquare ? "A square may be scaled by constants only" : Advice.None;
        string advice = hasCount ? Advice.FixCount(term, block) : usualAdvice;
        string prefix = isMultipliedOut && !isSquare ? "They meet once the sums around them are multiplied out. " : "";
        return ReportPair(term, pair.First.Origin, pair.Second.Origin, block, prefix + advice);
    }

    /// <summary>A sum over a block, within another over the same block.</summary>
    public static RefusedException RefuseNesting(this TermContext term, SyntaxNode outer, SyntaxNode inner, int block, bool isCount) =>
        ReportPair(
            term, outer, inner, block, isCount ? Advice.FixCount(term, block) : $"Here they form pairs of items. {Advice.None}");

    /// <summary>A predicate or a mapping that depends on a selection, at the first value in it that does.</summary>
    public static RefusedException RefuseSelector(this TermContext term, IOperation selector, int? block)
    {
        IOperation use = selector.DescendantsAndSelf().First(part => part.LocalSymbol() is not null && term.Dependence.Has(part));

        // The message quotes the number that is made of a selection, such as 'offers.Count', and not the bare name.
        while (use.IsSelection())
        {
            IOperation outer = use.Ancestors().First(parent => parent.AsWritten() == parent);
            if (outer is not (IInvocationOperation or IPropertyReferenceOperation))
                break;
            use = outer;
        }

        string owner = block is null ? "" : $"of block '{term.Block(block.Value).Member.Name}' ";
        return Report(
            term, Rules.DependentSelector, use.Syntax.GetLocation(), use.Syntax, owner,
            Advice.FixCount(term, selector) ?? "Only the number that Sum or SignedSum adds for an item may depend on a selection");
    }

    public static RefusedException RefuseRunningTotal(this TermContext term, SyntaxNode read) => Report(
        term, Rules.ChangingVariable, read.GetLocation(), term.Name,
        $"reads '{Findings.Excerpt(read)}', whose value depends on how far a loop has got. "
        + "A loop may only add to a local that depends on a selection, and the total may be read once the loop has ended");

    public static RefusedException RefuseCarriedState(this TermContext term, IOperation effect) => Report(
        term, Rules.ChangingVariable, effect.Syntax.GetLocation(), term.Name,
        $"may carry state from one iteration to the next through '{Findings.Excerpt(effect.Syntax)}'. "
        + "What an item adds must not depend on which items were chosen before it");

    public static RefusedException RefuseLeavingLoop(this TermContext term, IOperation jump) => term.Refuse(
        jump.Syntax,
        $"It leaves a loop over a selection, so whether an item counts depends on which were chosen before it. {Advice.None}");

    public static RefusedException TooComplex(this TermContext term, SyntaxNode at, string fault) => Report(
        term, Rules.TooComplex, (at as MethodDeclarationSyntax)?.Identifier.GetLocation() ?? at.GetLocation(), term.Name, fault);

    private static RefusedException Report(TermContext term, DiagnosticDescriptor rule, Location location, params object[] arguments)
    {
        term.Findings.Report(rule, location, arguments);
        return new RefusedException();
    }

    private static RefusedException ReportPair(TermContext term, SyntaxNode first, SyntaxNode second, int block, string advice)
    {
        term.Findings.ReportPair(Rules.TwoFactors, second, first, first, second, term.Block(block).Member.Name, advice);
        return new RefusedException();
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
                    operation.ChildOperations.FirstOrDefault(term.Dependence.Has)?.AsWritten() is { } operand && IsOffList(operand)
                        ? operand
                        : null,
                _ => null,
            };
            if (inner is null)
                return operation;
            operation = inner;
        }
    }

    private static bool IsOffList(IOperation operand) =>
        operand is IInvocationOperation or IMemberReferenceOperation or IBinaryOperation or IConditionalOperation
        && !operand.IsSelection() && operand.Type.AsNumber() is null && !SelectionReader.IsVector(operand.Type);

    private static IOperation? Condition(IOperation operation) => operation switch
    {
        IConditionalOperation conditional => conditional.Condition,
        ISwitchExpressionOperation choice => choice.Value,
        ISwitchOperation choice => choice.Value,
        IBinaryOperation or IIsPatternOperation when operation.Type?.SpecialType == SpecialType.System_Boolean => operation,
        _ => null,
    };
}
