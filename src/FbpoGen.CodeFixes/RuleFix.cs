using System.Collections.Immutable;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace FbpoGen.CodeFixes;

/// <summary>The fix for one rule. It is offered only when the analyzer has named the one right thing to write.</summary>
/// <param name="id">The rule.</param>
/// <param name="title">The title of the fix, given what it writes.</param>
public abstract class RuleFix(string id, Func<string, string> title) : CodeFixProvider
{
    /// <inheritdoc/>
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(id);

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public sealed override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (diagnostic.Properties.GetValueOrDefault(RuleIds.Replacement) is { } replacement)
                context.RegisterCodeFix(
                    CodeAction.Create(title(replacement), token => Apply(replacement, token), equivalenceKey: id), diagnostic);
        }

        return Task.CompletedTask;

        async Task<Solution> Apply(string replacement, CancellationToken cancellationToken)
        {
            SyntaxNode root = (await context.Document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))!;
            SyntaxNode node = root.FindNode(context.Span, getInnermostNodeForTie: true);
            return await FixAsync(context.Document, node, replacement, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Changes the node that the diagnostic points at.</summary>
    protected abstract Task<Solution> FixAsync(
        Document document, SyntaxNode node, string replacement, CancellationToken cancellationToken);

    /// <summary>The solution with one node replaced.</summary>
    protected static Solution Replace(Document document, SyntaxNode node, SyntaxNode replacement) =>
        document.WithSyntaxRoot(node.AncestorsAndSelf().Last().ReplaceNode(node, replacement)).Project.Solution;
}
