using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FbpoGen.Generator.Lowering;

/// <summary>One sum of products over another.</summary>
internal sealed record Quotient(Polynomial Numerator, Polynomial Denominator);

/// <summary>Reads an objective that is a ratio: a lone term, whose one <c>return</c> divides by what depends on a selection.</summary>
internal static class Ratios
{
    /// <summary>Null, with nothing read, when the term has another shape.</summary>
    public static Quotient? TryRead(TermContext term)
    {
        IBlockOperation body = term.Frame.Body;
        IReturnOperation[] returns = [.. body.OwnDescendants().OfType<IReturnOperation>()];
        if (returns is not [{ ReturnedValue: { } value } only] || only != body.LastStatement())
            return null;
        if (Division(value) is not { } division || !term.Dependence.Has(division.RightOperand))
            return null;

        Quotient? quotient = null;
        new StatementLowering(term, body, (_, _) => quotient = Read(term, division)).Lower();

        // Where the return cannot be reached, the copy throws, and any value will do.
        return quotient ?? new Quotient(new([]), Polynomial.Of(Coefficient.One));
    }

    private static IBinaryOperation? Division(IOperation value) => value switch
    {
        IConversionOperation conversion when conversion.Type.AsNumber() is { } to && conversion.Operand.Type.AsNumber() is { } from
            && from.WidensTo(to) => Division(conversion.Operand),
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } division
            when division.Type.AsNumber() is not null && ExpressionLowering.IsArithmetic(division.OperatorMethod) => division,
        _ => null,
    };

    private static Quotient Read(TermContext term, IBinaryOperation division)
    {
        IOperation divisor = division.RightOperand;
        var quotient = new Quotient(term.Expressions.Lower(division.LeftOperand), term.Expressions.Lower(divisor));
        if (quotient.Denominator.Products.Any(product => product.Square is not null))
            throw term.RefuseDivisor(divisor, $"The divisor of a ratio can have no square. {Advice.None}");
        if (MayBeEmpty(term, divisor) is { } block)
        {
            throw term.RefuseDivisor(
                divisor, $"It is zero when nothing is chosen, so put [Limit(AtLeast = 1)] on '{term.Block(block).Member.Name}'");
        }

        term.Expressions.CheckIsExact(division, division.LeftOperand);
        return quotient;
    }

    // The block that the divisor is a plain sum over, if nothing keeps that block from choosing no item.
    private static int? MayBeEmpty(TermContext term, IOperation divisor)
    {
        // A constraint may rule out the empty selection, which only the data can tell.
        if (term.Outline.HasConstraints)
            return null;
        IOperation value = divisor.AsWritten() is ILocalReferenceOperation local ? local.OnlyValue() ?? local : divisor;
        if (SumReader.Parse(value.AsWritten()) is not { Name: "Sum" or "Count" } sum)
            return null;
        if (FixedCounts.WholeBlock(term.Frame, sum.Source) is not { } block)
            return null;
        bool hasLowerLimit = term.Block(block).Model.Limits.Any(limit => limit.AtLeast is not null);
        return hasLowerLimit ? null : block;
    }
}
