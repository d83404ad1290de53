using System.Text;
using FbpoGen.Generator.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Gives expressions keys that are equal only when their values are.</summary>
internal sealed class ValueKeys(TermContext term)
{
    // Counts the statements that may have changed what even a member gives.
    private int _acts;

    /// <summary>Differs whenever a member may have changed.</summary>
    public string Acts => $"{_acts}";

    /// <summary>Differs whenever a local may have changed.</summary>
    public string Moment => $"{term.Name} {term.Frame.Number} {term.Frame.Epoch} {_acts} {Leaf.Repetition}";

    /// <summary>
    /// Notes that code has run as it is written, since the same text means the same number only between two such runs.
    /// </summary>
    public void NoteRun(IOperation code)
    {
        term.Frame.Epoch++;
        if (Effects.MayAct(code))
            NoteAct();
    }

    public void NoteAct() => _acts++;

    /// <summary>
    /// The tokens, with what may differ between equal expressions (the names of parameters) replaced, and with what may
    /// differ between equal texts (using directives, the type, locals, overflow checking, earlier statements) added.
    /// </summary>
    public string Of(IOperation code)
    {
        SyntaxNode syntax = code.Syntax;
        Dictionary<int, string> renamed = [];
        foreach (ParameterSyntax parameter in syntax.DescendantNodes().OfType<ParameterSyntax>())
            renamed[parameter.Identifier.SpanStart] = $"${renamed.Count}";

        bool isLocal = _acts > 0;
        foreach (IOperation operation in code.DescendantsAndSelf())
        {
            if (operation.LocalSymbol() is not { Locations: [var declared, ..] } symbol)
                continue;
            bool isName = operation is { Syntax: IdentifierNameSyntax, Parent: not INameOfOperation };
            int position = operation.Syntax.SpanStart;
            if (syntax.Span.Contains(declared.SourceSpan))
            {
                if (isName && renamed.TryGetValue(declared.SourceSpan.Start, out string? name))
                    renamed[position] = name;
            }
            else if (isName && term.Frame.ArgumentKey(symbol) is { } argument)
            {
                renamed[position] = argument;
            }
            else
            {
                // A lambda's parameter can hide a local of the same name.
                isLocal = true;
                if (isName)
                    renamed[position] = $"{symbol.Name}@{declared.SourceSpan.Start}";
            }
        }

        var key = new StringBuilder(isLocal ? Moment : term.Frame.Context);
        key.Append(OverflowKeyword(syntax));
        foreach (SyntaxToken token in syntax.DescendantTokens())
        {
            key.Append('\0').Append(
                renamed.TryGetValue(token.SpanStart, out string? name) ? name : token.Text.Replace(Leaf.Repetition, @"\u0001"));
        }

        return key.ToString();
    }

    private static string? OverflowKeyword(SyntaxNode code) =>
        code.Ancestors().FirstOrDefault(outer => outer is CheckedExpressionSyntax or CheckedStatementSyntax)?.GetFirstToken().Text;
}
