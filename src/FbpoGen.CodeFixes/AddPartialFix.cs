using System.Composition;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.CodeFixes;

/// <summary>Makes the nearest type that is not partial so: a problem, the type of a helper, or a type around either.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddPartialFix() : RuleFix(RuleIds.NotPartial, modifier => $"Add '{modifier}'")
{
    /// <inheritdoc/>
    protected override Task<Solution> FixAsync(
        Document document, SyntaxNode node, string replacement, CancellationToken cancellationToken)
    {
        // The modifier goes last, and takes over the indentation and comments in front of the keyword.
        TypeDeclarationSyntax type =
            node.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().First(outer => !outer.Modifiers.Any(SyntaxKind.PartialKeyword));
        SyntaxToken partial = SyntaxFactory.Token(
            type.Keyword.LeadingTrivia, SyntaxKind.PartialKeyword, SyntaxFactory.TriviaList(SyntaxFactory.Space));
        return Task.FromResult(Replace(document, type, type.WithKeyword(type.Keyword.WithLeadingTrivia()).AddModifiers(partial)));
    }
}
