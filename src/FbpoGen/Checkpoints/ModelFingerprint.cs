using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Checkpoints;

/// <summary>
/// Identifies a model by its sizes, its limits, and the values of its objective and its constraints at one pseudo-random point, so
/// that it does not matter how the objective is cut into terms. Two objectives of degree d agree there with a chance of at most
/// d / 2⁶², by the Schwartz-Zippel lemma. A proof rests on that only where presolve no longer arrives at the saved parts, and those
/// are used instead.
/// </summary>
internal static class ModelFingerprint
{
    public static byte[] Of(ISolvable model) => Wire.Fingerprint(writer =>
    {
        writer.WriteLong((int)model.Sense);
        writer.WriteList(model.Blocks, (to, block) => to.WriteIndices([block.Size, (int)block.Domain]));
        var polynomial = model as Polynomial;
        foreach (Block block in model.Blocks)
            writer.WriteList(polynomial?.Limits.All ?? [.. SetLimit.Of(block, first: 0)], WriteLimit);
        switch (model)
        {
            case Problem problem:
                Write(writer, problem);
                break;
            case BicliqueModel biclique:
                Write(writer, biclique);
                break;
            case ComponentModel components:
                Write(writer, components);
                break;
            default:
                Write(writer, polynomial!);
                break;
        }
    });

    // Constraints and a denominator add nothing where there are none, so a model of release 1.0 keeps its fingerprint.
    private static void Write(BinaryWriter writer, Problem problem)
    {
        Dictionary<Block, int> numbers = problem.Blocks.Select(KeyValuePair.Create).ToDictionary();
        writer.WriteRatio(ValueOf(problem.Terms, numbers));
        foreach (Constraint constraint in problem.Constraints)
            WriteConstraint(writer, constraint, ValueOf(constraint.Terms, numbers));
        if (problem.Denominator is { } denominator)
            writer.WriteRatio(ValueOf(denominator, numbers));
    }

    private static void Write(BinaryWriter writer, Polynomial polynomial)
    {
        writer.WriteRatio(ValueOf(polynomial.Monomials));
        foreach (PolynomialConstraint constraint in polynomial.BeyondLimits)
            WriteConstraint(writer, constraint, ValueOf(constraint.Monomials));
    }

    // A table has one form, so its entries are written as they are.
    private static void Write(BinaryWriter writer, BicliqueModel model)
    {
        writer.Write("biclique");
        writer.WriteRatio(model.Unit);
        new BicliquePart(model.Graph, model.Least).Write(writer);
    }

    private static void Write(BinaryWriter writer, ComponentModel model)
    {
        DenseTable table = model.Table;
        writer.Write(model.IsBoolean ? "union" : "sum");
        writer.WriteIndices([.. table.MissingPlaces]);
        writer.WriteRatio(ValueOf(new Factor(new Block("cells", table.Entries.Count), table.Entries), block: 0));
    }

    private static void WriteConstraint(BinaryWriter writer, IConstraint constraint, Rational value)
    {
        writer.WriteIndices([constraint.AtLeast is null ? 0 : 1, constraint.AtMost is null ? 0 : 1]);
        writer.WriteList([value, constraint.AtLeast ?? Rational.Zero, constraint.AtMost ?? Rational.Zero], Wire.WriteRatio);
    }

    private static void WriteLimit(BinaryWriter writer, SetLimit limit) =>
        writer.WriteIndices([limit.Range.Least, limit.Range.Most, .. limit.Variables]);

    private static long Coordinate(int block, int index) => (long)(SplitMix.Mix((ulong)(block + 1) << 32 | (uint)index) >> 2);

    private static Rational ValueOf(IEnumerable<Monomial> monomials) => Exact.Sum(
        monomials,
        monomial => monomial.Indices.Aggregate(monomial.Coefficient, (product, index) => product * Coordinate(0, index)));

    private static Rational ValueOf(IReadOnlyList<Term> terms, Dictionary<Block, int> numbers)
    {
        Dictionary<Factor, Rational> values = terms.SelectMany(term => term.Factors).Distinct()
            .ToDictionary(factor => factor, factor => ValueOf(factor, numbers[factor.Block]));
        return Exact.Sum(terms, term => term.Factors.Aggregate(term.Coefficient, (product, next) => product * values[next]));
    }

    private static Rational ValueOf(Factor factor, int block)
    {
        BigInteger sum = 0;
        for (int index = 0; index < factor.Block.Size; index++)
            sum += factor.Weights.Numerators[index] * Coordinate(block, index);
        return new Rational(sum, factor.Weights.Denominator) + factor.Constant;
    }
}
