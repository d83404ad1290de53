using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>A coefficient times forms and tables, as the generator multiplied a term out.</summary>
internal readonly record struct Product(Rational Coefficient, NestedSum[] Operands)
{
    public Form? FormOn(HeldBlock block)
    {
        foreach (NestedSum operand in Operands)
        {
            if (operand is Form form && form.Block == block)
                return form;
        }

        return null;
    }

    /// <summary>Whether two products of forms have equal ones on every block but one.</summary>
    public bool AgreesOff(HeldBlock block, Product other)
    {
        foreach (NestedSum operand in Operands)
        {
            var form = (Form)operand;
            if (form.Block != block && other.FormOn(form.Block)?.SameAs(form) != true)
                return false;
        }

        return CountOff(block) == other.CountOff(block);
    }

    /// <summary>The product of a form and of this one's forms on the other blocks, without the coefficient.</summary>
    public Product With(Form replacement)
    {
        var operands = new NestedSum[CountOff(replacement.Block) + 1];
        int count = 0;
        foreach (NestedSum operand in Operands)
        {
            if (((Form)operand).Block != replacement.Block)
                operands[count++] = operand;
        }

        operands[count] = replacement;
        return new Product(Rational.One, operands);
    }

    public Rational Evaluate(Assignment assignment)
    {
        Rational value = Coefficient;
        foreach (NestedSum operand in Operands)
            value *= operand.Evaluate(assignment);
        return Exact.Reduce(value);
    }

    /// <summary>One term, or as many as the ranks of the tables multiply to.</summary>
    public IEnumerable<Term> Expand() => Array.TrueForAll(Operands, operand => operand is Form)
        ? [new Term(Coefficient, Array.ConvertAll(Operands, operand => ((Form)operand).Factor))]
        : ExpandTables();

    private IEnumerable<Term> ExpandTables() => Operands.Aggregate(
        (IEnumerable<Term>)[new Term(Coefficient)],
        (terms, operand) =>
            from left in terms
            from right in operand.Expand()
            select new Term(left.Coefficient * right.Coefficient, [.. left.Factors, .. right.Factors]));

    private int CountOff(HeldBlock block) => Operands.Length - (FormOn(block) is null ? 0 : 1);
}
