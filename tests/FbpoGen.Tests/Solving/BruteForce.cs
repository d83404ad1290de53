using System.Numerics;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Solving;

/// <summary>Tries every assignment, reading only the public model and sharing no code with the solver.</summary>
internal static class BruteForce
{
    /// <summary>The optimum, or null when no assignment meets the limits.</summary>
    public static Rational? Optimum(Problem problem)
    {
        // For each block, choice and term: the product of the term's factors there. Denominators move into the coefficients.
        Rational[] coefficients = [.. problem.Terms.Select(term => term.Coefficient)];
        BigInteger[][][] shares = [.. problem.Blocks.Select(block => Shares(problem, block, coefficients))];
        if (shares.Any(choices => choices.Length == 0))
            return null;
        BigInteger[] numerators = Scale(coefficients, out BigInteger denominator);
        int sign = problem.Sense == Sense.Maximize ? 1 : -1;

        BigInteger Best(int block, BigInteger[] products)
        {
            BigInteger? best = null;
            var next = new BigInteger[products.Length];
            foreach (BigInteger[] share in shares[block])
            {
                BigInteger sum = 0;
                for (int t = 0; t < next.Length; t++)
                    sum += next[t] = products[t] * share[t];
                BigInteger value = block + 1 < shares.Length ? Best(block + 1, next) : sign * sum;
                best = best > value ? best : value;
            }

            return best!.Value;
        }

        return new Rational(sign * Best(0, numerators), denominator).CanonicalForm;
    }

    private static BigInteger[][] Shares(Problem problem, Block block, Rational[] coefficients)
    {
        int[] choices = [.. Enumerable.Range(0, 1 << block.Size).Where(mask => IsValid(block, mask))];
        BigInteger[][] shares = Array.ConvertAll(choices, _ => Array.ConvertAll(coefficients, _ => BigInteger.One));
        int unchosen = block.Domain == Domain.Spin ? -1 : 0;
        for (int t = 0; t < coefficients.Length; t++)
        {
            foreach (Factor factor in problem.Terms[t].Factors.Where(factor => factor.Block == block))
            {
                BigInteger[] weights = Scale([.. factor.Weights, factor.Constant], out BigInteger denominator);
                coefficients[t] /= denominator;
                for (int c = 0; c < choices.Length; c++)
                {
                    BigInteger sum = weights[^1];
                    for (int k = 0; k < block.Size; k++)
                        sum += Has(choices[c], k) ? weights[k] : weights[k] * unchosen;
                    shares[c][t] *= sum;
                }
            }
        }

        return shares;
    }

    private static BigInteger[] Scale(Rational[] values, out BigInteger denominator)
    {
        BigInteger common = values.Aggregate(BigInteger.One, (multiple, value) =>
            multiple * BigInteger.Abs(value.Denominator) / BigInteger.GreatestCommonDivisor(multiple, value.Denominator));
        denominator = common;
        return Array.ConvertAll(values, value => value.Numerator * common / value.Denominator);
    }

    private static bool Has(int mask, int item) => (mask >> item & 1) == 1;

    public static bool IsValid(Block block, int mask)
    {
        IEnumerable<int> Counts(CountLimit limit) => limit.Groups is null
            ? [BitOperations.PopCount((uint)mask)]
            : Enumerable.Range(0, block.Size).GroupBy(item => limit.Groups[item])
                .Select(group => group.Count(item => Has(mask, item)));
        return block.Required.All(item => Has(mask, item))
            && !block.Forbidden.Any(item => Has(mask, item))
            && block.Limits.All(
                limit => Counts(limit).All(count => count >= limit.AtLeast && count <= (limit.AtMost ?? int.MaxValue)));
    }
}
