using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>A sum of outer products: <c>factors[mode][r]</c> is the vector of product r in that mode.</summary>
internal sealed class FactoredTable(Weights[][] factors) : TableData([.. factors.Select(mode => mode[0].Count)])
{
    private IEnumerable<int> Products => Enumerable.Range(0, factors[0].Length);

    public override Rational? EntryAt(int[] index) => SumOfProducts((mode, r) => factors[mode][r][index[mode]]);

    public override IReadOnlyList<Term> ToTerms(IReadOnlyList<Block> blocks) =>
        [.. Products.Select(r => new Term([.. blocks.Select((block, mode) => new Factor(block, factors[mode][r]))]))];

    public override DenseTable ToDense()
    {
        int count = CheckedCount(Shape, "This needs the factors multiplied out, to");
        BigInteger[] denominators =
            [.. Products.Select(r => factors.Aggregate(BigInteger.One, (product, mode) => product * mode[r].Denominator))];
        BigInteger common = denominators.Aggregate(Exact.Lcm);
        BigInteger[] scales = Array.ConvertAll(denominators, denominator => common / denominator);
        Unfolding[] modes = [.. Shape.Select((_, mode) => new Unfolding(Shape, mode))];
        return new DenseTable(Shape, new Weights(DenseTable.Tabulate(count, NumeratorAt), common));

        BigInteger NumeratorAt(int position)
        {
            BigInteger sum = 0;
            for (int r = 0; r < scales.Length; r++)
            {
                BigInteger product = scales[r];
                for (int mode = 0; mode < modes.Length; mode++)
                    product *= factors[mode][r].Numerators[modes[mode].IndexOf(position)];
                sum += product;
            }

            return sum;
        }
    }

    public override TableData Affine(int shift, int scale) => new FactoredTable([.. factors.Select((vectors, mode) => vectors
        .Where(_ => scale != 0)
        .Select(vector => mode > 0 ? vector : new Weights(vector.Numerators.Times(scale), vector.Denominator))
        .Append(Weights.From(Enumerable.Repeat(mode > 0 ? 1 : shift, Shape[mode])))
        .ToArray())]);

    public override Rational SumOfSquares() =>
        Exact.Sum(Products, q => SumOfProducts((mode, r) => DenseTable.Dot(factors[mode][q], factors[mode][r])));

    public override Rational MagnitudeBound() => SumOfProducts((mode, r) => DenseTable.Magnitude(factors[mode][r]));

    public override IntegerVector[] SliceKeys(int mode) =>
        [.. Enumerable.Range(0, Shape[mode])
            .Select(k => DenseTable.Tabulate(factors[mode].Length, r => factors[mode][r].Numerators[k]))];

    public override TableData Pick(int mode, int[] indices) => new FactoredTable([.. factors.Select((vectors, j) =>
        j != mode
            ? vectors
            : Array.ConvertAll(vectors, vector => new Weights(vector.Numerators.Pick(indices), vector.Denominator)))]);

    private Rational SumOfProducts(Func<int, int, Rational> valueOf) => Exact.Sum(
        Products, r => Enumerable.Range(0, factors.Length).Aggregate(Rational.One, (product, mode) => product * valueOf(mode, r)));
}
