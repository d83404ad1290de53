using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.CodeFixes;

/// <summary>
/// A selection sums int as long and float as double, so the compiler refuses to return such a sum as an int or a float.
/// This widens the return type and the locals that it flows into, which changes no value.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class WidenSumFix : CodeFixProvider
{
    private const string NoImplicitConversion = "CS0266";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(NoImplicitConversion);

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        SyntaxNode root = (await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false))!;
        SemanticModel model = (await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false))!;
        SyntaxNode value = root.FindNode(context.Span, getInnermostNodeForTie: true);
        if (Receivers.Function(value) is not { } function
            || !TakesSelection(model.GetDeclaredSymbol(function, context.CancellationToken)))
            return;

        SpecialType TypeOf(SyntaxNode node) =>
            model.GetTypeInfo(node, context.CancellationToken).Type?.SpecialType ?? SpecialType.None;
        (SpecialType narrow, string? wide) = TypeOf(value) switch
        {
            SpecialType.System_Int64 => (SpecialType.System_Int32, "long"),
            SpecialType.System_Double => (SpecialType.System_Single, "double"),
            _ => (SpecialType.None, null),
        };
        TypeSyntax[] declared = [.. Receivers.Of(function, value).Where(type => TypeOf(type) == narrow)];
        if (wide is null || declared.Length == 0)
            return;

        Document Widen() => context.Document.WithSyntaxRoot(
            root.ReplaceNodes(declared, (old, _) => SyntaxFactory.ParseTypeName(wide).WithTriviaFrom(old)));
        context.RegisterCodeFix(
            CodeAction.Create($"Hold the sum as '{wide}'", _ => Task.FromResult(Widen()), equivalenceKey: nameof(WidenSumFix)),
            context.Diagnostics);
    }

    private static bool TakesSelection(ISymbol? function) => function is IMethodSymbol method
        && (method.Parameters.Any(parameter => parameter.Type is { Name: "Selection", ContainingNamespace.Name: "FbpoGen" })
            || TakesSelection(method.ContainingSymbol));
}
