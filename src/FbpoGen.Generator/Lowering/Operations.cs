using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Small questions about operation trees.</summary>
internal static class Operations
{
    /// <summary>The local or parameter that the operation names, or null.</summary>
    public static ISymbol? Variable(this IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        _ => null,
    };

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? parent = operation.Parent; parent is not null; parent = parent.Parent)
            yield return parent;
    }

    /// <summary>The lambda or local function that the operation is in, or null when it is in the term's own body.</summary>
    public static IMethodSymbol? Function(this IOperation operation) => operation.Ancestors()
        .Select(parent => (parent as IAnonymousFunctionOperation)?.Symbol ?? (parent as ILocalFunctionOperation)?.Symbol)
        .FirstOrDefault(function => function is not null);

    /// <summary>Skips what the compiler wraps around an expression: implicit conversions, arguments and delegate creations.</summary>
    public static IOperation AsWritten(this IOperation operation) => operation switch
    {
        IConversionOperation { IsImplicit: true } conversion => conversion.Operand.AsWritten(),
        IArgumentOperation argument => argument.Value.AsWritten(),
        IDelegateCreationOperation { IsImplicit: true } creation => creation.Target,
        _ => operation,
    };

    public static bool IsSelection(this IOperation? operation) => operation?.Type.SelectedType() is not null;

    /// <summary>Whether the operation calls one of the methods of Selection&lt;T&gt; itself.</summary>
    public static bool IsOwn(this IInvocationOperation call) => call.TargetMethod.ContainingType.SelectedType() is not null;

    public static bool IsLinq(this IInvocationOperation call) =>
        call.TargetMethod.ContainingType.Is("System.Linq", nameof(Enumerable));
}
