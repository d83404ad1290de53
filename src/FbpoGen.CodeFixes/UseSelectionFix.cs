using System.Composition;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.CodeFixes;

/// <summary>Replaces a whole block by the selection that the term takes from it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseSelectionFix() : RuleFix(RuleIds.UnusedSelection, name => $"Use '{name}', the chosen items")
{
    /// <inheritdoc/>
    protected override Task<Solution> FixAsync(
        Document document, SyntaxNode node, string replacement, CancellationToken cancellationToken) =>
        Task.FromResult(Replace(document, node, SyntaxFactory.ParseName(replacement).WithTriviaFrom(node)));
}
