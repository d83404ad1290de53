using Rationals;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>Multiplies out a factorized problem.</summary>
internal static class Expansion
{
    private const double MostProducts = 5e6;

    public static Polynomial Of(Problem problem)
    {
        if (problem.Denominator is not null)
            throw new UnsuitableInputException("The objective is a ratio, which a polynomial cannot hold.");
        Dictionary<Block, int> firsts = [];
        int size = 0;
        foreach (Block block in problem.Blocks)
            (firsts[block], size) = (size, checked(size + block.Size));
        double products = problem.Terms.Concat(problem.Constraints.SelectMany(constraint => constraint.Terms))
            .Sum(term => term.Factors.Aggregate(1.0, (count, factor) => count * CountOf(factor)));
        if (size + products > MostProducts)
            throw new UnsuitableInputException("Multiplied out, the problem is over the limit of 5 million products.");

        var variables = new Block("x", size)
        {
            Labels = [.. problem.Blocks.SelectMany(
                block => Enumerable.Range(0, block.Size).Select(k => $"{block.Name}[{block.Labels?[k] ?? $"{k}"}]"))],
        };
        IEnumerable<Monomial> Expand(IEnumerable<Term> terms) => terms.SelectMany(
            term => Multiply(term.Coefficient, term.Factors.Select(factor => Summands(factor, firsts[factor.Block]))));
        IEnumerable<PolynomialConstraint> limits = problem.Blocks.SelectMany(block => SetLimit.Of(block, firsts[block]))
            .Select(limit => PolynomialConstraint.Of(limit, variables));
        IEnumerable<PolynomialConstraint> constraints = problem.Constraints.Select(next => new PolynomialConstraint(
            next.Name, variables, Polynomial.Collect(Expand(next.Terms), variables), next.AtLeast, next.AtMost));
        return new Polynomial(variables, Expand(problem.Terms), problem.Sense, [.. limits, .. constraints]);
    }

    /// <summary>The monomials of a coefficient times a product of sums.</summary>
    public static List<Monomial> Multiply(Rational coefficient, IEnumerable<IReadOnlyList<Monomial>> sums) => sums.Aggregate(
        new List<Monomial> { new(coefficient) },
        (products, sum) => [.. products.SelectMany(left => sum.Select(right =>
            new Monomial(left.Coefficient * right.Coefficient, [.. left.Indices, .. right.Indices])))]);

    /// <summary>The monomials of a product of spins, each of which is 2x − 1.</summary>
    public static IEnumerable<Monomial> OfSpins(Monomial product)
    {
        int degree = product.Indices.Length;
        for (int subset = 0; subset < 1 << degree; subset++)
        {
            int[] taken = [.. product.Indices.Where((_, k) => (subset >> k & 1) != 0)];
            int sign = (degree - taken.Length) % 2 == 0 ? 1 : -1;
            yield return new Monomial(product.Coefficient * (sign << taken.Length), taken);
        }
    }

    private static int CountOf(Factor factor) =>
        Enumerable.Range(0, factor.Block.Size).Count(k => factor.Weights.Numerators.SignAt(k) != 0)
        + (AtZero(factor).IsZero ? 0 : 1);

    private static Rational AtZero(Factor factor) => factor.Evaluate(Numerics.Bits.Empty(factor.Block.Size));

    private static List<Monomial> Summands(Factor factor, int first)
    {
        int step = factor.Block.Domain == Domain.Spin ? 2 : 1;
        return [.. Enumerable.Range(0, factor.Block.Size)
            .Where(k => factor.Weights.Numerators.SignAt(k) != 0)
            .Select(k => new Monomial(factor.Weights[k] * step, first + k))
            .Append(new Monomial(AtZero(factor)))
            .Where(monomial => !monomial.Coefficient.IsZero)];
    }
}
