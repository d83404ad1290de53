using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.CodeFixes;

/// <summary>Finds by name which locals and parameters a method needs, for a fix that splits it in two.</summary>
internal static class MethodParts
{
    public static bool IsSelection(ParameterSyntax parameter) =>
        parameter.Type!.DescendantNodesAndSelf().Any(part => part is GenericNameSyntax { Identifier.ValueText: "Selection" });

    /// <summary>The declarations of the method's own locals that an expression needs, directly or through each other.</summary>
    public static StatementSyntax[] LocalsFor(MethodDeclarationSyntax method, ExpressionSyntax expression)
    {
        HashSet<string> needed = [.. Reads(expression)];
        Stack<StatementSyntax> found = [];
        foreach (LocalDeclarationStatementSyntax statement in Locals(method).Reverse())
        {
            Stack<VariableDeclaratorSyntax> variables = [];
            foreach (VariableDeclaratorSyntax variable in statement.Declaration.Variables.Reverse())
            {
                if (!needed.Contains(variable.Identifier.ValueText))
                    continue;
                variables.Push(variable);
                needed.UnionWith(Reads(variable));
            }

            if (variables.Count > 0)
                found.Push(statement.WithDeclaration(statement.Declaration.WithVariables(SyntaxFactory.SeparatedList(variables))));
        }

        return [.. found];
    }

    /// <summary>Drops the locals that were read before an edit, and no longer are.</summary>
    public static MethodDeclarationSyntax WithoutUnusedLocals(MethodDeclarationSyntax method, MethodDeclarationSyntax before)
    {
        HashSet<string> lost = [.. Reads(before).Except(Reads(method))];
        VariableDeclaratorSyntax? unused = Locals(method).SelectMany(statement => statement.Declaration.Variables)
            .FirstOrDefault(variable => lost.Contains(variable.Identifier.ValueText) && !variable.DescendantNodes().Any(IsDeclaring));
        if (unused is not { Parent: VariableDeclarationSyntax declaration })
            return method;
        SyntaxNode gone = declaration.Variables.Count == 1 ? declaration.Parent! : unused;
        return WithoutUnusedLocals(method.RemoveNode(gone, SyntaxRemoveOptions.KeepUnbalancedDirectives)!, before);
    }

    public static MethodDeclarationSyntax WithoutUnusedParameters(MethodDeclarationSyntax method) => WithoutUnused(method, _ => true);

    public static MethodDeclarationSyntax WithoutUnusedSelections(MethodDeclarationSyntax method) =>
        WithoutUnused(method, IsSelection);

    public static bool OnlyReturnsZero(MethodDeclarationSyntax method)
    {
        ExpressionSyntax? value =
            method.Body is { Statements: [ReturnStatementSyntax only] } ? only.Expression : method.ExpressionBody?.Expression;
        return value is LiteralExpressionSyntax { Token.Value: 0 or 0L or 0f or 0d or 0m };
    }

    private static MethodDeclarationSyntax WithoutUnused(MethodDeclarationSyntax method, Func<ParameterSyntax, bool> mayGo)
    {
        HashSet<string> read = [.. Reads((SyntaxNode?)method.Body ?? method.ExpressionBody!)];
        bool Stays(ParameterSyntax parameter) => read.Contains(parameter.Identifier.ValueText) || !mayGo(parameter);
        ParameterSyntax[] kept = [.. method.ParameterList.Parameters.Where(Stays)];
        return kept.Length == method.ParameterList.Parameters.Count
            ? method
            : method.WithParameterList(
                SyntaxFactory.ParseParameterList($"({string.Join<ParameterSyntax>(", ", kept)})")
                    .WithTriviaFrom(method.ParameterList));
    }

    private static bool IsDeclaring(SyntaxNode node) => node is SingleVariableDesignationSyntax;

    private static IEnumerable<LocalDeclarationStatementSyntax> Locals(MethodDeclarationSyntax method) =>
        method.Body?.Statements.OfType<LocalDeclarationStatementSyntax>() ?? [];

    // The name after a dot is a member's.
    private static IEnumerable<string> Reads(SyntaxNode code) => code.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>()
        .Where(name => (name.Parent as MemberAccessExpressionSyntax)?.Name != name)
        .Select(name => name.Identifier.ValueText);
}
