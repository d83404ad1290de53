using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>What must hold before a body is read at all, and for its code to mean the same in another file.</summary>
internal static class BodyChecks
{
    // Lowering recurses on the tree, and the compiler's threads have small stacks.
    private const int DeepestSyntax = 300;

    /// <exception cref="RefusedException">The body is too deep, or does not compile.</exception>
    public static IBlockOperation Bind(TermContext term, MethodDeclarationSyntax syntax)
    {
        ReadingContext context = term.Problem;
        if (context.Bodies.TryGetValue(syntax, out IBlockOperation? known))
            return known;
        if (IsTooDeep(syntax))
            throw term.TooComplex(syntax, $"is nested more than {DeepestSyntax} levels deep");

        SemanticModel model = context.ModelOf(syntax);
        if (!syntax.GetDiagnostics().Any(found => found.Severity == DiagnosticSeverity.Error)
            && !model.GetMethodBodyDiagnostics(syntax.Span, context.CancellationToken)
                .Any(found => found.DefaultSeverity == DiagnosticSeverity.Error)
            && model.GetOperation(syntax, context.CancellationToken) is IMethodBodyOperation method
            && !method.Descendants().Any(operation => operation is IInvalidOperation || operation.Type?.TypeKind == TypeKind.Error))
        {
            return context.Bodies[syntax] = method.BlockBody ?? method.ExpressionBody!;
        }

        context.Findings.FailSilently();
        throw new RefusedException();
    }

    public static void CheckCopyable(TermContext term)
    {
        (SyntaxNode syntax, IBlockOperation body) = (term.Frame.Syntax, term.Frame.Body);
        if (body.Descendants().OfType<IArgumentOperation>().FirstOrDefault(IsCallerName) is { Parent: { } call })
            throw term.Refuse(
                call.Syntax, "The solver runs it from a method of another name, so pass the [CallerMemberName] argument yourself");

        bool fileHasLocalTypes = syntax.SyntaxTree.GetRoot(term.Problem.CancellationToken)
            .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .OfType<MemberDeclarationSyntax>()
            .Any(member => member.Modifiers.Any(SyntaxKind.FileKeyword));
        if (!fileHasLocalTypes)
            return;

        SemanticModel model = term.Problem.ModelOf(syntax);
        foreach (SimpleNameSyntax name in body.Syntax.DescendantNodes().OfType<SimpleNameSyntax>())
        {
            ISymbol? symbol = model.GetSymbolInfo(name, term.Problem.CancellationToken).Symbol;
            if ((symbol as ITypeSymbol ?? symbol?.ContainingType).Parts().FirstOrDefault(type => type.IsFileLocal) is { } local)
            {
                term.Findings.Report(
                    Rules.Inaccessible, name, local.Name,
                    $"is file-local, and the solver's copy of term '{term.Name}' is in another file",
                    "Replace 'file' by 'internal'");
                throw new RefusedException();
            }
        }
    }

    private static bool IsCallerName(IArgumentOperation argument) =>
        argument is { ArgumentKind: ArgumentKind.DefaultValue, Parameter: { } parameter }
        && parameter.GetAttributes()
            .Any(attribute => attribute.AttributeClass.Is("System.Runtime.CompilerServices", "CallerMemberNameAttribute"));

    private static bool IsTooDeep(SyntaxNode root)
    {
        List<SyntaxNode> level = [root];
        for (int depth = 0; depth <= DeepestSyntax && level.Count > 0; depth++)
            level = [.. level.SelectMany(node => node.ChildNodes())];
        return level.Count > 0;
    }
}
