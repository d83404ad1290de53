using System.Text;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace FbpoGen.Generator.Reading;

/// <summary>Copies the user's code as it is written, line for line, so that it means the same and can be stepped through.</summary>
internal static class CodeCopier
{
    // The limits of the #line directive.
    private const int LastLine = 16_707_565;
    private const int LastColumn = 65_536;

    public static string Text(SyntaxNode node, Edits? edits = null) => Text(node, node.Span, edits);

    /// <summary>A statement around the code, in the same overflow-checking context as the original.</summary>
    public static CopiedCode Statement(string before, SyntaxNode node, string after, Edits edits, bool canWrap = true)
    {
        if (canWrap && node is ExpressionSyntax && OverflowContext(node) is { } keyword)
            (before, after) = ($"{before}{keyword}(", ")" + after);
        return Piece(before, node, node.Span, after, edits);
    }

    /// <summary>The keyword of the checked or unchecked expression around a node, unless a statement within that is nearer.</summary>
    public static string? OverflowContext(SyntaxNode node) =>
        (node.Ancestors().FirstOrDefault(outer => outer is CheckedExpressionSyntax or StatementSyntax) as CheckedExpressionSyntax)
        ?.Keyword.Text;

    /// <summary>A line with some of a node's tokens in it, such as the header of a loop.</summary>
    public static CopiedCode Piece(string before, SyntaxNode node, TextSpan part, string after, Edits edits) =>
        new(before, Text(node, part, edits), after, Origin(node.SyntaxTree, part));

    private static CodeOrigin? Origin(SyntaxTree tree, TextSpan part)
    {
        FileLinePositionSpan span = tree.GetMappedLineSpan(part);
        (int line, int column) = (span.StartLinePosition.Line + 1, span.StartLinePosition.Character + 1);
        (int endLine, int endColumn) = (span.EndLinePosition.Line + 1, span.EndLinePosition.Character + 1);

        // A directive of the user's within the piece can make it end before it starts.
        bool runsForward = line <= endLine;
        bool isWithinLimits = endLine < LastLine && Math.Max(column, endColumn) < LastColumn;
        if (span.Path.Length == 0 || !runsForward || !isWithinLimits)
            return null;
        return new CodeOrigin($"({line}, {column}) - ({endLine}, {endColumn})", span.Path, span.HasMappedPath ? tree.FilePath : null);
    }

    private static string Text(SyntaxNode node, TextSpan part, Edits? edits)
    {
        var text = new StringBuilder();
        int copied = part.Start;
        foreach (SyntaxToken token in node.DescendantTokens(part).Where(token => part.Contains(token.Span)))
        {
            if (token.SpanStart >= copied)
            {
                if (token.SpanStart > part.Start)
                    Append(text, token.LeadingTrivia);
                (copied, string spelling) = edits?.At(token.SpanStart, part) ?? (token.Span.End, token.Text);
                text.Append(spelling);
            }

            if (token.Span.End == copied && copied < part.End)
                Append(text, token.TrailingTrivia);
        }

        return text.ToString();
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
