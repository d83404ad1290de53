using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Checkpoints;

/// <summary>
/// Identifies a model by its sizes, its limits and its objective's value at one pseudo-random point, so that it does not matter
/// how the objective is cut into terms. Two objectives of degree d agree there with a chance of at most d / 2⁶², by the
/// Schwartz-Zippel lemma. A proof rests on that only where presolve no longer arrives at the saved parts, and those are used instead.
/// </summary>
internal static class ModelFingerprint
{
    public static byte[] Of(IModel model) => Wire.Fingerprint(writer =>
    {
        writer.WriteLong((int)model.Sense);
        writer.WriteList(model.Blocks, (to, block) => to.WriteIndices([block.Size, (int)block.Domain]));
        var polynomial = model as Polynomial;
        foreach (Block block in model.Blocks)
            writer.WriteList(polynomial?.Limits.All ?? [.. SetLimit.Of(block, first: 0)], WriteLimit);
        writer.WriteRatio(polynomial is null ? ValueOf((Problem)model) : ValueOf(polynomial));
    });

    private static void WriteLimit(BinaryWriter writer, SetLimit limit) =>
        writer.WriteIndices([limit.AtLeast, limit.AtMost, .. limit.Variables]);

    private static long Coordinate(int block, int index) => (long)(SplitMix.Mix((ulong)(block + 1) << 32 | (uint)index) >> 2);

    private static Rational ValueOf(Polynomial polynomial) => Exact.Sum(
        polynomial.Monomials,
        monomial => monomial.Indices.Aggregate(monomial.Coefficient, (product, index) => product * Coordinate(0, index)));

    private static Rational ValueOf(Problem problem)
    {
        Dictionary<Block, int> numbers = problem.Blocks.Select(KeyValuePair.Create).ToDictionary();
        Dictionary<Factor, Rational> values = problem.Terms.SelectMany(term => term.Factors).Distinct()
            .ToDictionary(factor => factor, factor => ValueOf(factor, numbers[factor.Block]));
        return Exact.Sum(problem.Terms, term => term.Factors.Aggregate(term.Coefficient, (product, next) => product * values[next]));
    }

    private static Rational ValueOf(Factor factor, int block)
    {
        BigInteger sum = 0;
        for (int index = 0; index < factor.Block.Size; index++)
            sum += factor.Weights.Numerators[index] * Coordinate(block, index);
        return new Rational(sum, factor.Weights.Denominator) + factor.Constant;
    }
}
