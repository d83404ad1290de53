using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace FbpoGen.CodeFixes;

/// <summary>A returned <c>?:</c>, or an <c>if</c> that returns, whose condition has a budget in it.</summary>
/// <param name="term">The method that it is in.</param>
/// <param name="budget">The comparison.</param>
/// <param name="keepsTrue">Whether the condition is true for the selections that are to stay.</param>
internal sealed class BudgetBranch(MethodDeclarationSyntax term, SyntaxNode budget, bool keepsTrue)
{
    private readonly SyntaxNode _fork = budget.Ancestors().First(outer => outer is ConditionalExpressionSyntax or IfStatementSyntax);

    /// <summary>What those selections make true.</summary>
    public ExpressionSyntax Requirement
    {
        get
        {
            ExpressionSyntax condition = (_fork as IfStatementSyntax)?.Condition ?? ((ConditionalExpressionSyntax)_fork).Condition;
            return (keepsTrue ? Bare(condition) : Negated(condition)).WithoutTrivia();
        }
    }

    /// <summary>The term as it is for those selections.</summary>
    public MethodDeclarationSyntax TermWithoutIt()
    {
        if (_fork is ConditionalExpressionSyntax choice)
            return term.ReplaceNode(choice, (keepsTrue ? choice.WhenTrue : choice.WhenFalse).WithTriviaFrom(choice));

        var fork = (IfStatementSyntax)_fork;
        SyntaxList<StatementSyntax> all = term.Body!.Statements;
        StatementSyntax? side = keepsTrue ? fork.Statement : fork.Else?.Statement;
        IEnumerable<StatementSyntax> kept = side switch
        {
            null => [],
            BlockSyntax block => block.Statements,
            _ => [side],
        };

        // The side that stays may end in a return, after which only local functions still matter.
        IEnumerable<StatementSyntax> after =
            all.Skip(all.IndexOf(fork) + 1).Where(next => !keepsTrue || next is LocalFunctionStatementSyntax);
        kept = kept.Select(next => next.WithAdditionalAnnotations(Formatter.Annotation));
        return term.WithBody(term.Body.WithStatements(List(all.Take(all.IndexOf(fork)).Concat(kept).Concat(after))));
    }

    private static ExpressionSyntax Bare(ExpressionSyntax expression) =>
        expression is ParenthesizedExpressionSyntax inner ? Bare(inner.Expression) : expression;

    // The analyzer has checked that the result is comparisons joined by &&.
    private static ExpressionSyntax Negated(ExpressionSyntax condition)
    {
        if (Bare(condition) is PrefixUnaryExpressionSyntax not)
            return Bare(not.Operand);
        var binary = (BinaryExpressionSyntax)Bare(condition);
        if (binary.IsKind(SyntaxKind.LogicalOrExpression))
            return BinaryExpression(SyntaxKind.LogicalAndExpression, Negated(binary.Left), Negated(binary.Right));
        SyntaxKind opposite = binary.Kind() switch
        {
            SyntaxKind.LessThanExpression => SyntaxKind.GreaterThanOrEqualExpression,
            SyntaxKind.LessThanOrEqualExpression => SyntaxKind.GreaterThanExpression,
            SyntaxKind.GreaterThanExpression => SyntaxKind.LessThanOrEqualExpression,
            SyntaxKind.GreaterThanOrEqualExpression => SyntaxKind.LessThanExpression,
            _ => SyntaxKind.EqualsExpression,
        };
        return BinaryExpression(opposite, binary.Left, binary.Right);
    }
}
