using System.Text;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Reading;

/// <summary>Copies the user's code as it is written, line for line, so that it means the same and can be stepped through.</summary>
internal static class CodeCopier
{
    // The limits of the #line directive.
    private const int LastLine = 16_707_565;
    private const int LastColumn = 65_536;

    public static string Text(SyntaxNode node, IReadOnlyDictionary<SyntaxToken, string>? edits = null)
    {
        var text = new StringBuilder();
        foreach (SyntaxToken token in node.DescendantTokens())
        {
            if (token.SpanStart > node.SpanStart)
                Append(text, token.LeadingTrivia);
            text.Append(edits is not null && edits.TryGetValue(token, out string? edit) ? edit : token.Text);
            if (token.Span.End < node.Span.End)
                Append(text, token.TrailingTrivia);
        }

        return text.ToString();
    }

    /// <summary>A statement around the code, in the same overflow-checking context as the original.</summary>
    public static CopiedCode Statement(
        string before, SyntaxNode node, string after, IReadOnlyDictionary<SyntaxToken, string>? edits = null)
    {
        if (node.Ancestors().OfType<CheckedExpressionSyntax>().FirstOrDefault() is { } context)
            (before, after) = ($"{before}{context.Keyword.Text}(", ")" + after);

        FileLinePositionSpan span = node.GetLocation().GetMappedLineSpan();
        (int line, int column) = (span.StartLinePosition.Line + 1, span.StartLinePosition.Character + 1);
        (int endLine, int endColumn) = (span.EndLinePosition.Line + 1, span.EndLinePosition.Character + 1);
        bool canMap = span.Path.Length > 0 && !span.Path.Any(character => character == '"' || SyntaxFacts.IsNewLine(character))
            && line <= endLine && endLine < LastLine && Math.Max(column, endColumn) < LastColumn;
        return new CopiedCode(
            before, Text(node, edits), after, canMap ? ($"({line}, {column}) - ({endLine}, {endColumn})", span.Path) : null);
    }

    // Directives may be unbalanced within the copy, or rest on a #define in the user's file. Only their line breaks are kept.
    private static void Append(StringBuilder text, SyntaxTriviaList trivia)
    {
        foreach (SyntaxTrivia piece in trivia)
        {
            if (piece.IsDirective || piece.IsKind(SyntaxKind.DisabledTextTrivia))
                text.Append('\n', piece.ToFullString().Count(character => character == '\n'));
            else
                text.Append(piece.ToFullString());
        }
    }
}
