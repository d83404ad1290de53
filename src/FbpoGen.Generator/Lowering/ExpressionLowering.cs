using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The allow-list for arithmetic. A null result means that an error has been reported, and spreads without another.
/// </summary>
internal sealed class ExpressionLowering(TermContext term, LeafTable leaves, SumReader sums)
{
    private const int LargestPolynomial = 2000;

    /// <summary>The current value of each local that depends on a selection.</summary>
    public Dictionary<ISymbol, Polynomial?> Locals { get; } = new(SymbolEqualityComparer.Default);

    public Polynomial? Lower(IOperation operation)
    {
        term.Problem.CancellationToken.ThrowIfCancellationRequested();
        if (!term.Dependence.Has(operation) && operation.Type.AsNumber() is { } type)
            return Polynomial.Of(leaves.Constant(operation, type, isDivisor: false));

        switch (operation)
        {
            case IConversionOperation conversion when conversion.Operand.Type.AsNumber() is { } from:
                return Convert(conversion, from);
            case IConversionOperation { Operand: IConversionOperation inner } when term.Dependence.Has(inner):
                return Lower(inner); // Its type is no number, so this reports it.
            case var _ when operation.Type.AsNumber() is null:
                break;
            case ILocalReferenceOperation local when Locals.TryGetValue(local.Local, out Polynomial? value):
                return value?.SeenAt(local.Syntax);
            case IUnaryOperation { OperatorKind: UnaryOperatorKind.Plus or UnaryOperatorKind.Minus } unary
                when IsArithmetic(unary.OperatorMethod):
                return Lower(unary.Operand)?.Times(
                    unary.OperatorKind == UnaryOperatorKind.Minus ? Coefficient.MinusOne : Coefficient.One);
            case IBinaryOperation binary when IsArithmetic(binary.OperatorMethod):
                return Binary(binary, binary.OperatorKind, binary.LeftOperand, binary.RightOperand);
            case var _ when term.Dependence.Has(SumReader.Source(operation)):
                return sums.Blocks(operation) is { } blocks
                    ? Polynomial.Of(
                        leaves.Sum(operation, blocks.Count > 1 ? "table" : term.Block(blocks[0]).Model.Parameter), blocks,
                        operation.Syntax)
                    : null;
        }

        term.Refuse(operation);
        return null;
    }

    /// <summary>Whether an operator is built in, or belongs to one of the number types.</summary>
    public static bool IsArithmetic(IMethodSymbol? method) =>
        method is null
        || (method.ContainingType.AsNumber() is not null && method.Parameters.All(parameter => parameter.Type.AsNumber() is not null));

    public Polynomial? Binary(IOperation whole, BinaryOperatorKind kind, IOperation left, IOperation right)
    {
        if (kind == BinaryOperatorKind.Divide)
            return Divide(whole, left, right);
        if (kind is not (BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply))
        {
            term.Refuse(whole);
            return null;
        }

        (Polynomial? first, Polynomial? second) = (Lower(left), Lower(right));
        if (first is null || second is null)
            return null;
        if (kind != BinaryOperatorKind.Multiply)
            return Limited(first.Plus(kind == BinaryOperatorKind.Add ? second : second.Times(Coefficient.MinusOne)), whole);
        if (first.Products.Count * second.Products.Count > LargestPolynomial)
            return TooLarge(whole);
        if (first.Times(second, whole.Syntax, out (Factor First, Factor Second) conflict) is { } product)
            return Limited(product, whole);

        (SyntaxNode one, SyntaxNode other) = (conflict.First.Origin, conflict.Second.Origin);
        string advice = conflict.First.Key == conflict.Second.Key && !conflict.First.IsTable
            ? "A square may be scaled by constants only"
            : first.Products.Count + second.Products.Count > 2
                ? "They meet once the sums around them are multiplied out; keep one factor per block in each product"
                : "Keep one factor per block in each product; for a product within each item, multiply inside one Sum";
        term.Findings.ReportPair(
            Rules.TwoFactors, other, one, one, other,
            term.Block(conflict.First.Blocks.Intersect(conflict.Second.Blocks).First()).Member.Name, advice);
        return null;
    }

    private Polynomial? Divide(IOperation whole, IOperation left, IOperation right)
    {
        if (Lower(left) is not { } dividend)
            return null;
        NumberType type = whole.Type.AsNumber()!.Value;
        if (term.Dependence.Has(right))
        {
            term.Findings.Report(Rules.DivisionBySelection, right.Syntax, term.Name, right.Syntax);
            return null;
        }

        if (!type.IsInteger())
            return Limited(dividend.Times(leaves.Constant(right, right.Type.AsNumber()!.Value, isDivisor: true).Inverse()), whole);

        // The division takes the type that its result is converted to, so that the fix changes as little as it can.
        ITypeSymbol? target = whole.Ancestors().Select(parent => parent.Type).Append(term.Method.ReturnType)
            .FirstOrDefault(
                candidate => candidate.AsNumber() is { } number && (!number.IsInteger() || number == NumberType.BigInteger));
        if (type == NumberType.BigInteger || target.AsNumber() == NumberType.BigInteger)
            target = term.Problem.Compilation.GetTypeByMetadataName("Rationals.Rational");
        string name = target?.ToMinimalDisplayString(whole.SemanticModel!, whole.Syntax.SpanStart) ?? "double";
        term.Findings.ReportFixable(
            Rules.IntegerDivision, whole.Syntax.GetLocation(), whole is IBinaryOperation ? name : null,
            whole.Syntax, left.Syntax, name);
        return null;
    }

    private Polynomial? Convert(IConversionOperation conversion, NumberType from)
    {
        Polynomial? operand = Lower(conversion.Operand);
        if (operand is null || (conversion.Type.AsNumber() is { } to && from.WidensTo(to) && IsArithmetic(conversion.OperatorMethod)))
            return operand;
        if (conversion.Type.AsNumber() is not null || conversion.Conversion is { IsNumeric: true, IsImplicit: false })
            term.Findings.Report(
                Rules.Narrowing, conversion.Syntax, conversion.Syntax, conversion.Operand.Type!.Short(), conversion.Type!.Short());
        else
            term.Refuse(
                conversion.Syntax,
                "What depends on a selection must stay an int, long, float, double, decimal, BigInteger or Rational");
        return null;
    }

    private Polynomial? Limited(Polynomial result, IOperation whole) => result.Size <= LargestPolynomial ? result : TooLarge(whole);

    private Polynomial? TooLarge(IOperation whole)
    {
        term.Findings.Report(
            Rules.TooComplex, whole.Syntax, term.Name, $"has more than {LargestPolynomial} parts once it is multiplied out");
        return null;
    }
}
