using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>Small questions about operation trees.</summary>
internal static class Operations
{
    /// <summary>The local, parameter or range variable that the operation names, or null.</summary>
    public static ISymbol? Variable(this IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation or IPropertyReferenceOperation when RangeVariable(operation) is { } range => range,
        IParameterReferenceOperation parameter => parameter.Parameter,
        _ => null,
    };

    /// <summary>
    /// The variable or local function that the operation names. A primary constructor's parameter is a member, so not that.
    /// </summary>
    public static ISymbol? LocalSymbol(this IOperation operation) => operation switch
    {
        IInvocationOperation { TargetMethod.MethodKind: MethodKind.LocalFunction } call => call.TargetMethod.OriginalDefinition,
        IMethodReferenceOperation { Method.MethodKind: MethodKind.LocalFunction } group => group.Method.OriginalDefinition,
        IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } => null,
        _ => operation.Variable(),
    };

    public static ITypeSymbol? VariableType(this ISymbol variable) =>
        (variable as ILocalSymbol)?.Type ?? (variable as IParameterSymbol)?.Type;

    /// <summary>The value of a local that is set where it is declared, and never again. Null for any other.</summary>
    public static IOperation? OnlyValue(this ILocalReferenceOperation reference)
    {
        IOperation body = reference.Ancestors().Last();
        bool IsIt(ISymbol? symbol) => SymbolEqualityComparer.Default.Equals(symbol, reference.Local);
        return Mutations.Targets(body).Any(target => IsIt(target.Variable()))
            ? null
            : body.Descendants().OfType<IVariableDeclaratorOperation>()
                .FirstOrDefault(declarator => IsIt(declarator.Symbol))?.Initializer?.Value;
    }

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? parent = operation.Parent; parent is not null; parent = parent.Parent)
            yield return parent;
    }

    /// <summary>The operation and those below it, but for what is in a lambda or a local function.</summary>
    public static IEnumerable<IOperation> OwnDescendants(this IOperation operation)
    {
        var pending = new Stack<IOperation>([operation]);
        while (pending.Count > 0)
        {
            IOperation next = pending.Pop();
            yield return next;
            if (next is IAnonymousFunctionOperation or ILocalFunctionOperation)
                continue;
            foreach (IOperation child in next.ChildOperations.Reverse())
                pending.Push(child);
        }
    }

    /// <summary>The last statement that runs. Local functions and empty statements may stand after it.</summary>
    public static IOperation? LastStatement(this IBlockOperation body) =>
        body.Operations.LastOrDefault(statement => statement is not (ILocalFunctionOperation or IEmptyOperation));

    /// <summary>Whether a statement has a <c>return</c>, or a jump to somewhere outside it.</summary>
    public static bool JumpsOut(this IOperation statement) => statement.OwnDescendants().Any(part => part switch
    {
        IReturnOperation => true,
        IBranchOperation jump => !jump.Ancestors().TakeWhile(outer => outer != statement.Parent).Any(outer =>
            outer is ILoopOperation
                ? jump.BranchKind != BranchKind.GoTo
                : outer is ISwitchOperation && jump.BranchKind != BranchKind.Continue),
        _ => false,
    });

    /// <summary>The lambda or local function that the operation is in, or null when it is in a method's own body.</summary>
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

    /// <summary>An expression without the parentheses and marks around it that have no operation of their own.</summary>
    public static ExpressionSyntax Bare(this ExpressionSyntax expression) => expression switch
    {
        ParenthesizedExpressionSyntax inner => inner.Expression.Bare(),
        CheckedExpressionSyntax inner => inner.Expression.Bare(),
        PostfixUnaryExpressionSyntax inner when inner.IsKind(SyntaxKind.SuppressNullableWarningExpression) => inner.Operand.Bare(),
        _ => expression,
    };

    /// <summary>What is written before the dot of a call, or null when there is no dot.</summary>
    public static ExpressionSyntax? ReceiverSyntax(this IInvocationOperation call) =>
        ((call.Syntax as InvocationExpressionSyntax)?.Expression as MemberAccessExpressionSyntax)?.Expression;

    /// <summary>Whether an expression declares a variable, in a pattern or an argument.</summary>
    public static bool DeclaresVariable(this IOperation operation) =>
        operation.Syntax.DescendantNodes().OfType<SingleVariableDesignationSyntax>().Any();

    public static bool IsSelection(this IOperation? operation) => operation?.Type.SelectedType() is not null;

    /// <summary>Whether the operation calls one of the methods of Selection&lt;T&gt; itself.</summary>
    public static bool IsOwn(this IInvocationOperation call) => call.TargetMethod.ContainingType.SelectedType() is not null;

    public static bool IsLinq(this IInvocationOperation call) =>
        call.TargetMethod.ContainingType.Is("System.Linq", nameof(Enumerable));

    /// <summary>
    /// A call of the selection's or of LINQ, written after its source or as a clause of a query, with no other argument than perhaps a
    /// function of one item. Null for any other call.
    /// </summary>
    public static (string Name, IOperation Source, IOperation? Function)? QueryStep(this IInvocationOperation call)
    {
        bool followsSource = call.Syntax switch
        {
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax member } syntax =>
                call.IsOwn() || (member.Name is IdentifierNameSyntax && syntax.ArgumentList.Arguments.Count < call.Arguments.Length),
            var clause => clause is QueryClauseSyntax or SelectClauseSyntax,
        };
        if (!followsSource || !(call.IsOwn() || call.IsLinq()))
            return null;
        IOperation source = call.IsOwn() ? call.Instance! : call.Arguments[0].Value;
        return call.Arguments.Skip(call.IsOwn() ? 0 : 1).ToArray() switch
        {
            [] => (call.TargetMethod.Name, source, null),
            [{ Parameter.Type: INamedTypeSymbol { DelegateInvokeMethod.Parameters.Length: 1 } } function] =>
                (call.TargetMethod.Name, source, function.Value),
            _ => null,
        };
    }

    // The compiler turns a range variable into a lambda's parameter, or into a property of one.
    private static IRangeVariableSymbol? RangeVariable(IOperation operation) =>
        operation.Syntax is IdentifierNameSyntax name && name.FirstAncestorOrSelf<QueryExpressionSyntax>() is not null
            ? operation.SemanticModel!.GetSymbolInfo(name).Symbol as IRangeVariableSymbol
            : null;
}
