using System.Diagnostics;
using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>The allow-list for what turns a selection or a vector sum into a number.</summary>
internal sealed class SumReader(TermContext term)
{
    /// <summary>Each block that is summed over, and whether with signs.</summary>
    public HashSet<(int Block, bool Signed)> Reads { get; } = [];

    /// <summary>The parts of a Sum, SignedSum, Count or Average. Null for any other operation.</summary>
    public static (string Name, IOperation Source, IOperation? Selector)? Parse(IOperation operation) => operation switch
    {
        IPropertyReferenceOperation { Property.Name: "Count" or "Length", Instance: { } source, Syntax: MemberAccessExpressionSyntax }
            when SelectionReader.CanHold(source.Type) => ("Count", source, null),
        IInvocationOperation call when call.Type.AsNumber() is not null => call.QueryStep() switch
        {
            ("Sum" or "SignedSum" or "Count" or "Average", _, _) step => step,
            ("LongCount", var source, var predicate) => ("Count", source, predicate),
            _ => null,
        },
        _ => null,
    };

    /// <summary>Null when the operation is no such sum.</summary>
    public Polynomial? TryRead(IOperation operation)
    {
        switch (operation)
        {
            case IPropertyReferenceOperation { Property.Name: "SquaredLength", Instance: { } vector } length
                when length.Syntax is MemberAccessExpressionSyntax && SelectionReader.IsVector(vector.Type):
                return Squares(operation, term.Selections.Read(vector).Block);
            case IInvocationOperation { TargetMethod.Name: "Dot", Instance: { } left, Arguments: [var right] }
                when SelectionReader.IsVector(left.Type):
                return Dot(operation, left, right.Value);
            default:
                return Parse(operation) is { } sum ? Read(operation, sum.Name, sum.Source, sum.Selector) : null;
        }
    }

    private Polynomial Read(IOperation sum, string name, IOperation source, IOperation? selector)
    {
        if (term.Sequences.IsSequence(source))
        {
            return (name, selector, source.AsWritten()) switch
            {
                ("Sum", null, _) => term.Sequences.Sum(source),
                ("Count", null, ITranslatedQueryOperation query) => term.Sequences.Query(query, counts: true),
                _ => throw term.Refuse(
                    sum.Syntax, "Numbers that depend on a selection can only be added up, with Sum() and no selector"),
            };
        }

        if (name == "Average")
            return Average(sum, source, selector);

        // A selector that reads a selection holds a sum of its own. Unless the two make a table, it is read as the body of a loop.
        bool isNested = name != "Count" && term.Dependence.Has(selector);
        if (isNested && !IsTable(sum))
            return term.Sequences.Sum(source, selector!, isSigned: name == "SignedSum");
        if (!term.Dependence.Has(source))
            throw term.RefuseSelector(selector!, block: null);

        List<int> blocks = Blocks(sum, outer: []);
        Debug.Assert(isNested == blocks.Count > 1, "A form is on one block, and a table on several.");
        FactorKind kind = isNested ? FactorKind.Table : FactorKind.Form;
        Leaf leaf = term.Leaves.Sum(sum, kind, blocks);
        bool isCount = IsWholeCount(sum);
        return Polynomial.Of(Factor.Of(isCount ? leaf with { Kind = LeafKind.Count } : leaf, kind, blocks, sum.Syntax));
    }

    // The number of a block's chosen items, with no filter or predicate, which the block's limits may fix.
    private bool IsWholeCount(IOperation sum) =>
        Parse(sum) is { Name: "Count", Selector: null } count && FixedCounts.WholeBlock(term.Frame, count.Source) is not null;

    // The blocks that a sum runs over, the outermost first.
    private List<int> Blocks(IOperation sum, List<(int Block, IOperation Source)> outer)
    {
        (string name, IOperation source, IOperation? selector) = Parse(sum)!.Value;
        int block = term.Selections.ReadItems(source).Block;

        // No product may have two factors on one block.
        if (outer.Find(entry => entry.Block == block).Source is { } first)
            throw term.RefuseNesting(first.Syntax, source.Syntax, block, IsWholeCount(sum));

        Reads.Add((block, name == "SignedSum"));
        bool isNested = name != "Count" && term.Dependence.Has(selector);
        IOperation? inner = isNested ? InnerSum(selector!) : null;
        if (inner is null && selector is not null)
            term.Selections.CheckSelector(selector, block);
        Respell(sum, name, isTable: inner is not null);
        return inner is null ? [block] : [block, .. Blocks(inner, [.. outer, (block, source)])];
    }

    // A table is a nest of sums with nothing between them. Its copy is one expression, whose entries are the user's own numbers.
    private bool IsTable(IOperation operation)
    {
        if (Parse(operation) is not { Name: not "Average" } sum || !IsPlainSource(sum.Source))
            return false;
        bool isInnermost = !term.Dependence.Has(sum.Selector);
        if (isInnermost)
            return true;

        // What Count takes is a predicate, so it cannot give a row of the table.
        if (sum.Name == "Count" || !sum.Source.IsSelection())
            return false;
        return InnerSum(sum.Selector!) is { } inner && IsTable(inner);
    }

    // A variable that holds a selection, perhaps filtered or mapped by functions that read no selection.
    private bool IsPlainSource(IOperation source)
    {
        IOperation written = source.AsWritten();
        if (written is not IInvocationOperation call)
            return written.Variable() is { } variable && term.Frame.HandleOf(variable) is not null;
        if (call.QueryStep() is not { Name: "Where" or "Select" } step)
            return false;
        return !term.Dependence.Has(step.Function) && IsPlainSource(step.Source);
    }

    // The selector of a table gives an inner sum and nothing else, though it may prepare constants first.
    private IOperation? InnerSum(IOperation selector)
    {
        if (selector.AsWritten() is not IAnonymousFunctionOperation lambda)
            return null;

        // In the copy the inner sum is a row, which a lambda that is declared to give a number could not return.
        if (lambda.Syntax is ParenthesizedLambdaExpressionSyntax { ReturnType: not null })
            return null;
        if (lambda.Body.Operations.LastOrDefault() is not IReturnOperation { ReturnedValue: { } value } last)
            return null;

        bool preparesOnlyConstants = lambda.Body.Operations.All(statement => statement == last || !term.Dependence.Has(statement));
        bool returnsOnce = lambda.Body.OwnDescendants().OfType<IReturnOperation>().Count() == 1;
        return preparesOnlyConstants && returnsOnce ? value.AsWritten() : null;
    }

    private Polynomial Average(IOperation average, IOperation source, IOperation? selector)
    {
        // An average divides by the count, so it is a sum times a constant only if the limits fix that count.
        int? whole = term.UsesFixedCounts ? FixedCounts.WholeBlock(term.Frame, source) : null;
        if (whole is not { } block || !term.Block(block).HasFixedCount)
            throw term.Refuse(average);
        string builder = term.Slots.Builder, code = $"{builder}.FixedCount({block})";
        Leaf Total() => term.Leaves.Sum(average, FactorKind.Form, Blocks(average, outer: []));
        Polynomial sum = term.Dependence.Has(selector)
            ? term.Sequences.Sum(source, selector!, isSigned: false)
            : Polynomial.Of(Factor.Of(Total(), FactorKind.Form, [block], average.Syntax));

        // In a branch that is not taken, a count of zero must not throw.
        var count = new Leaf($"{builder}.Divisor({code})", $"{term.Block(block).Model.Parameter}.Count", code) { Sign = 1 };
        term.Script.Add($"{count.Code};");
        return sum.Times(Coefficient.Of(count with { Code = $"{builder}.Divisor(global::System.Math.Max(1, {code}))" }).Inverse());
    }

    private Polynomial Dot(IOperation product, IOperation left, IOperation right)
    {
        if (!term.Dependence.Has(left) || !term.Dependence.Has(right))
            throw term.Refuse(product.Syntax, Advice.Vectors);
        (int first, int second) = (term.Selections.Read(left).Block, term.Selections.Read(right).Block);
        if (first != second)
            return Polynomial.Of(Products(product, [first, second]));
        return term.Keys.Of(left) == term.Keys.Of(right)
            ? Squares(product, first)
            : throw term.RefuseNesting(left.Syntax, right.Syntax, first, isCount: false);
    }

    private Polynomial Squares(IOperation length, int block) =>
        new([new Product(Coefficient.One, [Products(length, [block])]) { Square = length.Syntax }]);

    private Factor Products(IOperation sum, int[] blocks) =>
        Factor.Of(term.Leaves.Sum(sum, FactorKind.Products, blocks), FactorKind.Products, blocks, sum.Syntax);

    // In the copy, the receiver is a BlockItems<T>, which has no LINQ methods and no Count property.
    private void Respell(IOperation sum, string name, bool isTable)
    {
        var call = sum.Syntax as InvocationExpressionSyntax;
        SyntaxToken written = ((MemberAccessExpressionSyntax)(call?.Expression ?? sum.Syntax)).Name.Identifier;
        var selector = (sum as IInvocationOperation)?.TargetMethod.Parameters.LastOrDefault()?.Type as INamedTypeSymbol;
        ITypeSymbol? summand = selector?.DelegateInvokeMethod?.ReturnType;
        term.Frame.Edits.Replace(written, (name, summand.AsNumber()) switch
        {
            ("Count", _) => call is null ? "Count()" : "Count",
            _ when isTable => name + "Rows",
            (_, NumberType.Int) => "SumOfInts",
            (_, NumberType.Float) => "SumOfFloats",
            _ => name == "Average" ? "Sum" : name,
        });
        if (name != "Count" && call!.ArgumentList.Arguments.Count == 0)
            term.Frame.Edits.Replace(call.ArgumentList.OpenParenToken, "(static number => number");
    }
}
