using System.Composition;
using FbpoGen.Generator.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Rename;

namespace FbpoGen.CodeFixes;

/// <summary>Renames a term's parameter after the one block that it can stand for.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RenameParameterFix() : RuleFix(RuleIds.UnknownBlock, name => $"Rename to '{name}'")
{
    /// <inheritdoc/>
    protected override async Task<Solution> FixAsync(
        Document document, SyntaxNode node, string replacement, CancellationToken cancellationToken)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
        ISymbol parameter = model.GetDeclaredSymbol(node, cancellationToken)!;
        return await Renamer.RenameSymbolAsync(document.Project.Solution, parameter, default, replacement, cancellationToken)
            .ConfigureAwait(false);
    }
}
