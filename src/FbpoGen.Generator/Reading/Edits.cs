using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace FbpoGen.Generator.Reading;

/// <summary>The pieces of one method that its copy spells differently. Where they nest, the outermost wins.</summary>
internal sealed class Edits
{
    private readonly Dictionary<int, List<(int End, string Text)>> _byStart = [];

    public void Replace(SyntaxNodeOrToken piece, string text) => Replace(piece.Span, text);

    /// <summary>Puts text around a node, with the edits that it has so far.</summary>
    public void Wrap(string before, SyntaxNode node, string after) => Replace(node, before + CodeCopier.Text(node, this) + after);

    /// <summary>The longest edit that starts at a position and lies within a span, or null.</summary>
    public (int End, string Text)? At(int start, TextSpan within)
    {
        (int End, string Text)? longest = null;
        foreach ((int End, string Text) edit in _byStart.TryGetValue(start, out List<(int, string)>? edits) ? edits : [])
        {
            if (edit.End <= within.End && !(edit.End < longest?.End))
                longest = edit;
        }

        return longest;
    }

    private void Replace(TextSpan span, string text)
    {
        if (!_byStart.TryGetValue(span.Start, out List<(int, string)>? edits))
            _byStart[span.Start] = edits = [];
        edits.Add((span.End, text));
    }
}
