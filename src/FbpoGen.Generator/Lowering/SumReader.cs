using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The allow-list for selections: Where and Select, then Sum, SignedSum or Count, which may nest over different blocks.
/// </summary>
internal sealed class SumReader(TermContext term, LeafTable leaves)
{
    /// <summary>Each block that is summed over, and whether with signs.</summary>
    public HashSet<(int Block, bool Signed)> Reads { get; } = [];

    /// <summary>The selection that the operation sums over, or null when it is no sum.</summary>
    public static IOperation? Source(IOperation operation) => operation switch
    {
        IPropertyReferenceOperation { Property.Name: "Count", Syntax: MemberAccessExpressionSyntax } count
            when count.Instance.IsSelection() => count.Instance,
        IInvocationOperation { Syntax: InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax member } syntax } call =>
            call.IsOwn() && call.TargetMethod.Name is "Sum" or "SignedSum" ? call.Instance
            : call.IsLinq() && member.Name is IdentifierNameSyntax && syntax.ArgumentList.Arguments.Count < call.Arguments.Length
                && call.Type.AsNumber() is not null
                && call is { TargetMethod.Name: "Count" or "LongCount" } or { TargetMethod.Name: "Sum", Arguments.Length: 1 }
                && call.Arguments[0].AsWritten() is var source && source.IsSelection() ? source
            : null,
        _ => null,
    };

    /// <summary>The blocks that a sum runs over, the outermost first. Null after an error.</summary>
    public List<int>? Blocks(IOperation sum, IReadOnlyList<(int Block, IOperation Source)>? outer = null)
    {
        IOperation source = Source(sum)!;
        if (Block(source) is not { } block)
            return null;
        if (outer?.FirstOrDefault(entry => entry.Block == block).Source is { } first)
        {
            term.Findings.ReportPair(
                Rules.TwoFactors, source.Syntax, first.Syntax, first.Syntax, source.Syntax, term.Block(block).Member.Name,
                "A nested sum must run over different blocks");
            return null;
        }

        var call = sum as IInvocationOperation;
        Reads.Add((block, call?.TargetMethod.Name == "SignedSum"));
        IOperation? selector = call?.Arguments.Skip(call.IsOwn() ? 0 : 1).FirstOrDefault()?.AsWritten();
        if (!term.Dependence.Has(selector))
        {
            Respell(sum, isTable: false);
            return [block];
        }

        if (!call!.IsOwn() || InnerSum(selector!) is not { } inner)
        {
            term.RefuseSelector(selector!, block);
            return null;
        }

        Respell(sum, isTable: true);
        return Blocks(inner, [.. outer ?? [], (block, source)]) is { } rest ? [block, .. rest] : null;
    }

    /// <summary>The block that a selection comes from. Null after an error.</summary>
    public int? Block(IOperation selection)
    {
        selection = selection.AsWritten();
        if (selection.Variable() is { } variable && term.Selections.TryGetValue(variable, out int? known))
            return known;
        if (selection is not
            IInvocationOperation { TargetMethod.Name: "Where" or "Select", Instance: { } source, Arguments: [var lambda] } call
            || !call.IsOwn() || !term.Dependence.Has(source))
        {
            term.Refuse(selection);
            return null;
        }

        if (Block(source) is not { } block)
            return null;
        if (!term.Dependence.Has(lambda))
            return block;
        term.RefuseSelector(lambda, block);
        return null;
    }

    // The selector of a table gives an inner sum and nothing else, though it may prepare constants first.
    private IOperation? InnerSum(IOperation selector)
    {
        if (selector is not IAnonymousFunctionOperation lambda
            || lambda.Syntax is ParenthesizedLambdaExpressionSyntax { ReturnType: not null }
            || lambda.Body.Operations.LastOrDefault() is not IReturnOperation { ReturnedValue: { } value } last)
        {
            return null;
        }

        bool isOnlyResult = !lambda.Body.Operations.Any(statement => statement != last && term.Dependence.Has(statement))
            && lambda.Descendants().OfType<IReturnOperation>()
                .Count(exit => SymbolEqualityComparer.Default.Equals(exit.Function(), lambda.Symbol)) == 1;
        return isOnlyResult && term.Dependence.Has(Source(value.AsWritten())) ? value.AsWritten() : null;
    }

    // In the copy, the receiver is a BlockItems<T>, which has no LINQ methods and no Count property.
    private void Respell(IOperation sum, bool isTable)
    {
        var call = sum.Syntax as InvocationExpressionSyntax;
        SyntaxToken name = ((MemberAccessExpressionSyntax)(call?.Expression ?? sum.Syntax)).Name.Identifier;
        leaves.Edits[name] = call is null
            ? "Count()"
            : isTable ? name.ValueText + "Rows" : name.ValueText == "LongCount" ? "Count" : name.Text;
        if (name.ValueText == "Sum" && call!.ArgumentList.Arguments.Count == 0)
            leaves.Edits[call.ArgumentList.OpenParenToken] = "(static number => number";
    }
}
