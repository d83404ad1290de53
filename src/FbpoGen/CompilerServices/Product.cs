using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>A coefficient times forms and tables, as the generator multiplied a term out.</summary>
internal sealed record Product(Rational Coefficient, NestedSum[] Operands)
{
    public Form? FormOn(Block block) => Operands.OfType<Form>().FirstOrDefault(form => form.Block == block);

    public NestedSum[] OperandsOff(Block block) => [.. Operands.Where(operand => operand != FormOn(block))];

    /// <summary>One term, or as many as the ranks of the tables multiply to.</summary>
    public IEnumerable<Term> Expand() => Operands.Aggregate(
        (IEnumerable<Term>)[new Term(Coefficient)],
        (terms, operand) =>
            from left in terms
            from right in operand.Expand()
            select new Term(left.Coefficient * right.Coefficient, [.. left.Factors, .. right.Factors]));
}
