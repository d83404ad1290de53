using System.Composition;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.CodeFixes;

/// <summary>Gives a term's parameter the Selection type of its block.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class SelectionTypeFix() : RuleFix(RuleIds.ParameterType, type => $"Change the type to '{type}'")
{
    /// <inheritdoc/>
    protected override Task<Solution> FixAsync(
        Document document, SyntaxNode node, string replacement, CancellationToken cancellationToken) =>
        Task.FromResult(Replace(document, node, SyntaxFactory.ParseTypeName(replacement).WithTriviaFrom(node)));
}
