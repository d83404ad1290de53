using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.CodeFixes;

/// <summary>Finds the declared types that a value flows into, for the fixes that widen it.</summary>
internal static class Receivers
{
    /// <summary>The method or local function that a node is in, or null.</summary>
    public static SyntaxNode? Function(SyntaxNode node) =>
        node.Ancestors().FirstOrDefault(outer => outer is MethodDeclarationSyntax or LocalFunctionStatementSyntax);

    /// <summary>
    /// The function's return type, and the type of each local that the value reaches, but for those declared with var.
    /// </summary>
    public static IEnumerable<TypeSyntax> Of(SyntaxNode function, SyntaxNode value)
    {
        (string Name, SyntaxNode Write)[] writes =
        [
            .. from local in function.DescendantNodes().OfType<VariableDeclaratorSyntax>()
               select (local.Identifier.ValueText, (SyntaxNode)local),
            .. from assignment in function.DescendantNodes().OfType<AssignmentExpressionSyntax>()
               where assignment.Left is IdentifierNameSyntax
               select (((IdentifierNameSyntax)assignment.Left).Identifier.ValueText, (SyntaxNode)assignment),
        ];

        // A loop can carry the value back to an earlier statement, so this goes on until no local is added.
        HashSet<string> reached = [];
        bool IsReached(SyntaxNode write) => write.Contains(value)
            || reached.Overlaps(write.DescendantNodes().OfType<IdentifierNameSyntax>().Select(use => use.Identifier.ValueText));
        int known;
        do
        {
            known = reached.Count;
            string[] names = [.. writes.Where(entry => IsReached(entry.Write)).Select(entry => entry.Name)];
            reached.UnionWith(names);
        }
        while (reached.Count > known);

        return function.DescendantNodes().OfType<VariableDeclarationSyntax>()
            .Where(declaration => declaration.Variables.Any(variable => reached.Contains(variable.Identifier.ValueText)))
            .Select(declaration => declaration.Type)
            .Prepend((function as MethodDeclarationSyntax)?.ReturnType ?? ((LocalFunctionStatementSyntax)function).ReturnType)
            .Where(type => !type.IsVar);
    }
}
