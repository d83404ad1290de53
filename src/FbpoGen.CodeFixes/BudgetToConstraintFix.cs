using System.Composition;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FindSymbols;
using Microsoft.CodeAnalysis.Formatting;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace FbpoGen.CodeFixes;

/// <summary>Moves the budget that a term branches on into a constraint, and leaves the term with the side that meets it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class BudgetToConstraintFix() : RuleFix(RuleIds.WeightedBudget, _ => "Make the budget a [Constraint]")
{
    /// <inheritdoc/>
    protected override async Task<Solution> FixAsync(
        Document document, SyntaxNode node, string replacement, CancellationToken cancellationToken)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
        MethodDeclarationSyntax term = node.FirstAncestorOrSelf<MethodDeclarationSyntax>()!;
        IMethodSymbol symbol = model.GetDeclaredSymbol(term, cancellationToken)!;
        var branch = new BudgetBranch(term, node, keepsTrue: replacement == RuleIds.KeepTrue);
        MethodDeclarationSyntax constraint = Constraint(term, branch.Requirement, UnusedName(symbol), AttributeName(model, term));

        // Only a term that nothing else calls may lose parameters, or go altogether.
        IEnumerable<ReferencedSymbol> references =
            await SymbolFinder.FindReferencesAsync(symbol, document.Project.Solution, cancellationToken).ConfigureAwait(false);
        bool isCalled = symbol.IsOverride
            || references.SelectMany(found => found.Locations).Any(use => use.Document is not SourceGeneratedDocument);
        MethodDeclarationSyntax rest = MethodParts.WithoutUnusedLocals(branch.TermWithoutIt(), before: term);
        rest = isCalled ? rest : MethodParts.WithoutUnusedSelections(rest);

        SyntaxTrivia newLine = term.DescendantTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            .DefaultIfEmpty(ElasticCarriageReturnLineFeed).First();
        SyntaxNode[] members = !isCalled && MethodParts.OnlyReturnsZero(rest)
            ? [constraint.WithTriviaFrom(term)]
            : [rest, constraint.WithLeadingTrivia(newLine).WithTrailingTrivia(newLine)];
        SyntaxNode root = term.Ancestors().Last();
        return document.WithSyntaxRoot(root.ReplaceNode(term, members)).Project.Solution;
    }

    private static MethodDeclarationSyntax Constraint(
        MethodDeclarationSyntax term, ExpressionSyntax requirement, string name, string attribute)
    {
        MethodDeclarationSyntax method = MethodDeclaration(PredefinedType(Token(SyntaxKind.BoolKeyword)), name)
            .WithModifiers(term.Modifiers.Any(SyntaxKind.StaticKeyword) ? TokenList(Token(SyntaxKind.StaticKeyword)) : default)
            .WithParameterList(term.ParameterList.WithoutTrivia());
        StatementSyntax[] locals = MethodParts.LocalsFor(term, requirement);
        method = locals.Length == 0
            ? method.WithExpressionBody(ArrowExpressionClause(requirement)).WithSemicolonToken(Token(SyntaxKind.SemicolonToken))
            : method.WithBody(Block(locals.Append(ReturnStatement(requirement))));

        // It is repeated only if it reads the repetition.
        method = MethodParts.WithoutUnusedParameters(method);
        AttributeArgumentListSyntax? repeat = method.ParameterList.Parameters.All(MethodParts.IsSelection)
            ? null
            : term.AttributeLists.SelectMany(list => list.Attributes).Select(mark => mark.ArgumentList)
                .FirstOrDefault(list => list is { Arguments: [{ NameEquals.Name.Identifier.ValueText: "Repeat" }] });
        return method.AddAttributeLists(AttributeList(SingletonSeparatedList(Attribute(ParseName(attribute), repeat))))
            .WithAdditionalAnnotations(Formatter.Annotation);
    }

    private static string AttributeName(SemanticModel model, SyntaxNode at)
    {
        string name =
            model.Compilation.GetTypeByMetadataName("FbpoGen.ConstraintAttribute")!.ToMinimalDisplayString(model, at.SpanStart);
        return name.Substring(0, name.Length - nameof(System.Attribute).Length);
    }

    private static string UnusedName(IMethodSymbol term) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => $"{term.Name}WithinBudget{(number == 1 ? "" : number)}")
        .First(name => term.ContainingType.GetMembers(name).IsEmpty);
}
