using System.Composition;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.CodeFixes;

/// <summary>
/// Casts the dividend of an integer division, and widens the locals and the return type that the quotient flows into.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ExactDivisionFix() : RuleFix(RuleIds.IntegerDivision, type => $"Divide exactly, as '{type}'")
{
    /// <inheritdoc/>
    protected override async Task<Solution> FixAsync(
        Document document, SyntaxNode node, string replacement, CancellationToken cancellationToken)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
        TypeSyntax type = SyntaxFactory.ParseTypeName(replacement);
        ExpressionSyntax dividend = ((BinaryExpressionSyntax)node).Left;
        SyntaxNode method = Receivers.Function(node)!;
        IEnumerable<SyntaxNode> integers = Receivers.Of(method, node)
            .Where(declared => IsInteger(model.GetTypeInfo(declared, cancellationToken).Type));

        ExpressionSyntax operand = dividend is BinaryExpressionSyntax
            ? SyntaxFactory.ParenthesizedExpression(dividend.WithoutTrivia())
            : dividend.WithoutTrivia();
        SyntaxNode cast = SyntaxFactory.CastExpression(type, operand);
        return Replace(
            document, method,
            method.ReplaceNodes(integers.Append(dividend), (old, _) => (old == dividend ? cast : type).WithTriviaFrom(old)));
    }

    private static bool IsInteger(ITypeSymbol? type) =>
        type is { SpecialType: SpecialType.System_Int32 or SpecialType.System_Int64 } or { Name: "BigInteger" };
}
