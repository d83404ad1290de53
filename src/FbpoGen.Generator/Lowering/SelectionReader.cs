using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The allow-list for what gives a selection or a vector sum. Such an expression is copied, with edits, and gives a stand-in there.
/// A selection may be typed as any collection, so long as only these steps are taken on it.
/// </summary>
internal sealed class SelectionReader(TermContext term)
{
    /// <summary>Adds a member access to an expression in the copy.</summary>
    public static void Append(Edits edits, SyntaxNode expression, string access)
    {
        bool isPrimary = expression is IdentifierNameSyntax or InvocationExpressionSyntax or ParenthesizedExpressionSyntax;
        edits.Wrap(isPrimary ? "" : "(", expression, (isPrimary ? "" : ")") + access);
    }

    public static bool IsVector(ITypeSymbol? type) => type.Is("FbpoGen", "VectorSum");

    public static bool CanHold(ITypeSymbol? type) => type.ItemTypes() is [_];

    /// <summary>Like <see cref="Read"/>, where a vector will not do.</summary>
    public Handle ReadItems(IOperation selection) =>
        Read(selection) is { IsVector: false } handle ? handle : throw term.Refuse(selection.Syntax, Advice.Vectors);

    public Handle Read(IOperation value)
    {
        term.CheckProgress();
        if (value.Variable() is { } variable && term.Frame.HandleOf(variable) is { } known)
            return known;
        return value switch
        {
            IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion => Convert(conversion),
            ITranslatedQueryOperation query when !term.Sequences.IsSequence(query) => Read(query.Operation),
            IConditionalOperation { WhenFalse: { } otherwise } choice when !term.Dependence.Has(choice.Condition) =>
                Either(choice, otherwise),
            IInvocationOperation call when call.QueryStep() is { } step && term.Dependence.Has(step.Source) =>
                Step(call, step.Name, step.Source, step.Function),
            IInvocationOperation call when term.Calls.IsHelper(call) => term.Calls.ForHandle(call),
            _ => throw term.Refuse(value),
        };
    }

    /// <summary>Checks a function that the copy runs as it is written, once for each item.</summary>
    public void CheckSelector(IOperation function, int block)
    {
        if (term.Dependence.Has(function))
            throw term.RefuseSelector(function, block);

        // The term's own lambdas are exempt, since code that has once compiled must go on compiling.
        bool isExempt = term.Frame.Caller is null && !function.AsWritten().IsImplicit;
        if (!isExempt && Effects.FindConsumingCall(function) is { } call)
            throw term.RefuseCarriedState(call);
    }

    private Handle Convert(IConversionOperation conversion)
    {
        Handle handle = Read(conversion.Operand);
        if (conversion.Type.ItemTypes() is not [var item] || handle.IsVector != IsVector(conversion.Type))
            throw term.Refuse(
                conversion.Syntax, handle.IsVector ? Advice.Vectors : "A selection can be held only as a collection of its items");

        // A covariant conversion changes what the names in later selectors mean.
        if (!term.Problem.Compilation.ClassifyCommonConversion(conversion.Operand.Type.ItemTypes()[0], item).IsIdentity)
            Append(term.Frame.Edits, conversion.Operand.Syntax, $".Select<{item.Code()}>(static item => item)");
        return handle;
    }

    private Handle Either(IConditionalOperation choice, IOperation otherwise)
    {
        Handle first = Read(choice.WhenTrue) with { IsWhole = false };
        return first == Read(otherwise) with { IsWhole = false }
            ? first
            : throw term.Refuse(choice.Syntax, "Its two sides are of different blocks, so take the sum within each side");
    }

    private Handle Step(IInvocationOperation call, string name, IOperation source, IOperation? function)
    {
        bool isVectorSum = name is "VectorSum" or "SignedVectorSum";
        bool isCopy = name is "ToList" or "ToArray" or "AsEnumerable" && function is null;
        if (!(isVectorSum || isCopy || name is "Where" or "Select"))
            throw term.Refuse(call);

        int block = ReadItems(source).Block;
        if (function is not null)
            CheckSelector(function, block);
        if (isVectorSum)
            term.Sums.Reads.Add((block, name == "SignedVectorSum"));
        if (isCopy)
            term.Frame.Edits.Replace(call.Syntax, CodeCopier.Text(call.ReceiverSyntax()!, term.Frame.Edits));
        return new Handle(block, IsVector: isVectorSum);
    }
}
