using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>The allow-list for arithmetic.</summary>
internal sealed class ExpressionLowering(TermContext term)
{
    /// <summary>Whether an operator is built in, or belongs to one of the number types.</summary>
    public static bool IsArithmetic(IMethodSymbol? method) =>
        method is null
        || (method.ContainingType.AsNumber() is not null && method.Parameters.All(parameter => parameter.Type.AsNumber() is not null));

    public Polynomial Lower(IOperation operation)
    {
        term.CheckProgress();
        if (!term.Dependence.Has(operation) && operation.Type.AsNumber() is { } type
            && !(IsOfSeveralItems(operation) && Separates(operation)))
            return Polynomial.Of(term.Leaves.Constant(operation, type, isDivisor: false));

        return operation switch
        {
            IConversionOperation conversion when conversion.Operand.Type.AsNumber() is { } from => Convert(conversion, from),

            // A branching expression may take its type from where it goes. For any other, this reports that it is no number.
            IConversionOperation { Operand: IConversionOperation or IConditionalOperation or ISwitchExpressionOperation } conversion
                when term.Dependence.Has(conversion.Operand) => Lower(conversion.Operand),
            _ when operation.Type.AsNumber() is null => throw term.Refuse(operation),
            _ when operation.Variable() is { } variable && term.Locals!.Has(variable) => Read(operation),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Plus or UnaryOperatorKind.Minus } unary
                when IsArithmetic(unary.OperatorMethod) =>
                Lower(unary.Operand).Times(unary.OperatorKind == UnaryOperatorKind.Minus ? Coefficient.MinusOne : Coefficient.One),
            IBinaryOperation binary when IsArithmetic(binary.OperatorMethod) =>
                Binary(binary, binary.OperatorKind, binary.LeftOperand, binary.RightOperand),
            IConditionalOperation { IsRef: false } or ISwitchExpressionOperation => term.Branches.Choose(operation),
            IInvocationOperation call when Squared(call) is { } side => Square(call, side),
            IInvocationOperation call when term.Calls.IsHelper(call) => term.Calls.ForNumber(call),
            _ => term.Sums.TryRead(operation) ?? throw term.Refuse(operation),
        };
    }

    /// <summary>The value of a variable that depends on a selection.</summary>
    public Polynomial Read(IOperation variable) =>
        term.Locals![variable.Variable()!]?.SeenAt(variable.Syntax) ?? throw term.RefuseRunningTotal(variable.Syntax);

    public Polynomial Binary(IOperation whole, BinaryOperatorKind kind, IOperation left, IOperation right) => kind switch
    {
        BinaryOperatorKind.Add => term.Limited(Lower(left).Plus(Lower(right)), whole.Syntax),
        BinaryOperatorKind.Subtract => term.Limited(Lower(left).Plus(Lower(right).Times(Coefficient.MinusOne)), whole.Syntax),
        BinaryOperatorKind.Multiply => Multiply(whole, Lower(left), Lower(right)),
        BinaryOperatorKind.Divide => Divide(whole, left, right),
        _ => throw term.Refuse(whole),
    };

    private static IOperation? Squared(IInvocationOperation call)
    {
        INamedTypeSymbol type = call.TargetMethod.ContainingType;
        bool isPow = call.TargetMethod.Name == "Pow"
            && (type.Is("System", "Math") || type.Is("System", "MathF") || type.AsNumber() is not null);
        IOperation? Argument(int position) =>
            call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == position)?.Value;
        return isPow && call.Arguments.Length == 2 && Signs.SmallInteger(Argument(1)!) == 2 ? Argument(0) : null;
    }

    // In nested loops, c.Rate * o.Margin read as one constant would be a table. Read as a product, it is two sums.
    private bool IsOfSeveralItems(IOperation constant)
    {
        var overItems = LoopSet.Union(term.Loops.Where(loop => loop.Block is not null).Select(loop => loop.Self));
        return overItems.Count > 1 && (term.Variation.Of(constant) & overItems).Count > 1;
    }

    private bool Separates(IOperation constant)
    {
        bool IsPart(IOperation operand) => operand.Type.AsNumber() is not null && (!IsOfSeveralItems(operand) || Separates(operand));

        // Arithmetic that asks to wrap around means to.
        bool mayWrap = constant.Syntax.Ancestors()
            .Any(outer => outer is CheckedExpressionSyntax or CheckedStatementSyntax && outer.GetFirstToken().Text == "unchecked");
        return !mayWrap && constant.Type.AsNumber() is { } type && constant.ChildOperations.All(IsPart) && constant switch
        {
            IConversionOperation conversion =>
                conversion.Operand.Type.AsNumber()!.Value.WidensTo(type) && IsArithmetic(conversion.OperatorMethod),
            IUnaryOperation unary =>
                unary.OperatorKind is UnaryOperatorKind.Plus or UnaryOperatorKind.Minus && IsArithmetic(unary.OperatorMethod),
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } quotient =>
                !type.IsInteger() && !IsOfSeveralItems(quotient.RightOperand) && IsArithmetic(quotient.OperatorMethod),
            IBinaryOperation binary => IsArithmetic(binary.OperatorMethod)
                && binary.OperatorKind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply,
            _ => false,
        };
    }

    private Polynomial Square(IOperation whole, IOperation side)
    {
        Polynomial value = Lower(side);
        return Multiply(whole, value, value);
    }

    private Polynomial Multiply(IOperation whole, Polynomial left, Polynomial right)
    {
        term.CheckProduct(left, right, whole.Syntax);
        return left.Times(right, whole.Syntax, out (Factor First, Factor Second) conflict) is { } product
            ? term.Limited(product, whole.Syntax)
            : throw term.RefuseProduct(conflict, isMultipliedOut: left.Products.Count + right.Products.Count > 2);
    }

    private Polynomial Divide(IOperation whole, IOperation left, IOperation right)
    {
        Polynomial dividend = Lower(left);
        if (term.Dependence.Has(right))
            throw term.RefuseDivisor(right);
        CheckIsExact(whole, left);
        return term.Limited(
            dividend.Times(term.Leaves.Constant(right, right.Type.AsNumber()!.Value, isDivisor: true).Inverse()), whole.Syntax);
    }

    /// <summary>Reports a division of integers. Reading goes on, so that one Fix All mends every division of a term.</summary>
    public void CheckIsExact(IOperation whole, IOperation left)
    {
        if (!whole.Type.AsNumber()!.Value.IsInteger())
            return;

        // The division takes the type that its result is converted to, so that the fix changes as little as it can.
        ITypeSymbol? target = whole.Ancestors().Select(parent => parent.Type).Append(term.Frame.Method.ReturnType)
            .FirstOrDefault(
                candidate => candidate.AsNumber() is { } number && (!number.IsInteger() || number == NumberType.BigInteger));
        if (whole.Type.AsNumber() == NumberType.BigInteger || target.AsNumber() == NumberType.BigInteger)
            target = term.Problem.Compilation.GetTypeByMetadataName("Rationals.Rational");
        string name = target?.ToMinimalDisplayString(whole.SemanticModel!, whole.Syntax.SpanStart) ?? "double";
        string? replacement = whole is IBinaryOperation ? name : null;
        term.Findings.ReportFixable(Rules.IntegerDivision, whole.Syntax.GetLocation(), replacement, whole.Syntax, left.Syntax, name);
    }

    private Polynomial Convert(IConversionOperation conversion, NumberType from)
    {
        Polynomial operand = Lower(conversion.Operand);
        bool isExact = conversion.Type.AsNumber() is { } to && IsArithmetic(conversion.OperatorMethod)
            && (from.WidensTo(to) || IsWidenedBySum(conversion.Operand, to));
        return isExact ? operand : throw term.RefuseConversion(conversion);
    }

    // Sum adds int as long, and float as double. A cast back gives what LINQ's own Sum would, and is read as exact like that.
    private static bool IsWidenedBySum(IOperation operand, NumberType narrow)
    {
        operand = operand.AsWritten();
        if (narrow is not (NumberType.Int or NumberType.Float) || operand.Type.AsNumber() is not { } type)
            return false;
        return type.WidensTo(narrow) || operand switch
        {
            IBinaryOperation or IUnaryOperation => operand.ChildOperations.All(part => IsWidenedBySum(part, narrow)),
            _ => SumReader.Parse(operand)?.Selector?.AsWritten() is IAnonymousFunctionOperation lambda
                && lambda.Body.OwnDescendants().OfType<IReturnOperation>().All(exit => IsWidenedBySum(exit.ReturnedValue!, narrow)),
        };
    }
}
