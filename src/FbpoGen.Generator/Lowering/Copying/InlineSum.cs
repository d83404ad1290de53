using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// Copies the commonest sum, that of an expression over a whole block, as a loop that fills the form's column. The selector becomes a
/// local function, which has a lambda's scope but needs no delegate, and which the runtime inlines.
/// </summary>
internal static class InlineSum
{
    /// <summary>Writes the loop, and gives the code for its form. Null, with nothing written, for any other sum.</summary>
    public static string? TryWrite(TermContext term, IOperation sum, string name)
    {
        if (SumReader.Parse(sum) is not ("Sum" or "SignedSum", var source, { } selector) step || !IsOwnBlock(term, source))
            return null;
        if (selector.AsWritten() is not IAnonymousFunctionOperation { Syntax: SimpleLambdaExpressionSyntax lambda } function
            || lambda.ExpressionBody is not { } body
            || body is ThrowExpressionSyntax
            || function.Symbol.ReturnType.AsNumber() is not { } type)
        {
            return null;
        }

        // A dynamic item would make the whole call dynamic, which a column cannot take part in.
        ITypeSymbol itemType = function.Symbol.Parameters[0].Type;
        bool isOwnType = SymbolEqualityComparer.Default.Equals(itemType, source.AsWritten().Type.SelectedType());
        if (!isOwnType || itemType.TypeKind == TypeKind.Dynamic)
            return null;

        (string weight, string column) = (term.Slots.Plain($"WeightIn{Names.Pascal(name)}"), term.Slots.Plain($"{name}Column"));
        (string block, string item) = (CodeCopier.Text(source.AsWritten().Syntax, term.Frame.Edits).Trim(), term.Slots.Plain("item"));
        string header = $"{type.Code()} {weight}({itemType.Code()} {lambda.Parameter.Identifier.Text}) => ";
        term.Script.Add(CodeCopier.Statement(header, body, ";", term.Frame.Edits));
        term.Script.Add($"var {column} = {block}.StartSum({(step.Name == "SignedSum" ? "isSigned: true" : "")});");
        term.Script.Add($"foreach (var {item} in {block}.Items)");
        term.Script.Add($"    {column}.Add({weight}({item}));");
        return $"{column}.ToForm()";
    }

    // A helper may be generic, or be moved to where its items' type has another name.
    private static bool IsOwnBlock(TermContext term, IOperation source) =>
        term.Frame.Caller is null && source.AsWritten() is IParameterReferenceOperation { Syntax: IdentifierNameSyntax }
        && FixedCounts.WholeBlock(term.Frame, source) is not null;
}
