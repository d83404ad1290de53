using System.Globalization;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// What the compiler can tell about a constant in a term. An overflow could falsify a sign found here,
/// but the problem checks its squares again when it is built.
/// </summary>
internal static class Signs
{
    // A local can be used twice in the next one's initializer, so the walk is exponential in its depth.
    private const int DeepestWalk = 12;

    /// <summary>The value of a compile-time constant that is a whole number in the range of int.</summary>
    public static int? SmallInteger(IOperation constant) => Value(constant) switch
    {
        decimal number => number % 1 == 0 && Math.Abs(number) <= int.MaxValue ? (int)number : null,
        double number => number % 1 == 0 && Math.Abs(number) <= int.MaxValue ? (int)number : null,
        _ => null,
    };

    /// <summary>1 when the constant is never negative, −1 when never positive, 0 when zero, and null when unknown.</summary>
    public static int? Of(IOperation constant, int depth = 0)
    {
        return depth > DeepestWalk ? null : Value(constant) switch
        {
            decimal number => Math.Sign(number),
            double number => double.IsNaN(number) ? null : Math.Sign(number),
            _ => constant switch
            {
                { Type.SpecialType: SpecialType.System_Byte or SpecialType.System_UInt16 } => 1,
                { Type.SpecialType: SpecialType.System_UInt32 or SpecialType.System_UInt64 } => 1,
                IConversionOperation conversion when conversion.Type.AsNumber() is not null => Inner(conversion.Operand),
                IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus } negation => -Inner(negation.Operand),
                IBinaryOperation binary when binary.LeftOperand.Type.AsNumber() is not null => OfBinary(binary),
                IInvocationOperation { TargetMethod: { Name: "Abs" or "Sqrt" or "Exp" } method }
                    when method.ContainingType.Is("System", nameof(Math)) || method.ContainingType.AsNumber() is not null => 1,
                IPropertyReferenceOperation { Property: { Name: "Count" or "Length" } property }
                    when property.ContainingType.AllInterfaces.Any(
                        type => type.SpecialType == SpecialType.System_Collections_IEnumerable) => 1,
                IObjectCreationOperation { Arguments: [var above, var below] } when constant.Type.Is("Rationals", "Rational") =>
                    Inner(above.Value) * Inner(below.Value),
                ILocalReferenceOperation local => local.OnlyValue() is { } value ? Inner(value) : null,
                IConditionalOperation guard => OfGuarded(guard),
                _ => null,
            },
        };

        int? Inner(IOperation operand) => Of(operand, depth + 1);

        int? OfBinary(IBinaryOperation binary) => binary.OperatorKind switch
        {
            BinaryOperatorKind.Multiply
                when binary.LeftOperand.Syntax.IsEquivalentTo(binary.RightOperand.Syntax, topLevel: false) => 1,
            BinaryOperatorKind.Multiply or BinaryOperatorKind.Divide => Inner(binary.LeftOperand) * Inner(binary.RightOperand),
            BinaryOperatorKind.Add => Inner(binary.LeftOperand) is { } sign && sign == Inner(binary.RightOperand) ? sign : null,
            _ => null,
        };
    }

    // In "w >= 0 ? w : throw ...", a value that gets through has a known sign.
    private static int? OfGuarded(IConditionalOperation guard)
    {
        if (guard.WhenFalse?.AsWritten() is not IThrowOperation || guard.Condition is not IBinaryOperation test
            || SmallInteger(test.RightOperand) != 0
            || !test.LeftOperand.AsWritten().Syntax.IsEquivalentTo(guard.WhenTrue.AsWritten().Syntax, topLevel: false))
        {
            return null;
        }

        return test.OperatorKind switch
        {
            BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual => 1,
            BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual => -1,
            _ => null,
        };
    }

    // A conversion to BigInteger or Rational is a call, so the compiler does not fold it.
    private static object? Value(IOperation operation) => operation switch
    {
        IConversionOperation { IsImplicit: true, OperatorMethod: { } method } conversion
            when method.ContainingType.AsNumber() is not null =>
            Value(conversion.Operand),
        { ConstantValue.Value: float or double } => Convert.ToDouble(operation.ConstantValue.Value, CultureInfo.InvariantCulture),
        { ConstantValue.Value: int or long or decimal } =>
            Convert.ToDecimal(operation.ConstantValue.Value, CultureInfo.InvariantCulture),
        _ => null,
    };
}
