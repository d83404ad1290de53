using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>
/// Writes a table as a few exact outer products plus a remainder, and bounds what the remainder can add to any
/// selection. The products are found in floating point; only the bound needs to be right.
/// </summary>
internal sealed class LowRankModel
{
    public const int HighestRank = 24;

    private const int HighestFoundRank = 8;

    private readonly List<OuterProduct> _products;
    private readonly Rational _unit;

    public LowRankModel(DenseTable table, int rank)
    {
        if (!LowRankFit.CanHold(table.Shape, rank))
            throw new UnsuitableInputException($"Approximate rank {rank} is too high for a table with {table.Shape.Length} modes.");
        Original = FloatTable.Of(table);
        _unit = Exact.Ratio(BigInteger.One << table.Numerators.BitLength, table.Entries.Denominator);
        _products = LowRankFit.Products(Original, rank);
        (Negative, Positive) = BoundRemainder();
    }

    public FloatTable Original { get; }

    /// <summary>At least the sum of the remainder's positive entries.</summary>
    public Rational Positive { get; }

    /// <summary>At least the sum of the magnitudes of the remainder's negative entries.</summary>
    public Rational Negative { get; }

    public static int? FindRank(DenseTable table) =>
        LowRankFit.FindRank(FloatTable.Of(table), size => Math.Min(HighestFoundRank, size - 1));

    public IEnumerable<Term> ToTerms(IReadOnlyList<Block> blocks)
    {
        Dictionary<double[], Factor> factors = [];
        return _products.Select(
            product => new Term(_unit * Exact.FromDouble(product.Scale), [.. product.Vectors.Select(FactorOf)]));

        Factor FactorOf(double[] vector, int mode) =>
            factors.TryGetValue(vector, out Factor? known)
                ? known
                : factors[vector] = new Factor(blocks[mode], Weights.From(vector));
    }

    private (Rational Negative, Rational Positive) BoundRemainder()
    {
        FloatTable rest = Original.Copy();
        int order = rest.Shape.Length;
        double mass = rest.Entries.Sum(Math.Abs);
        foreach ((double scale, double[][] vectors) in _products)
        {
            double[] slice = [scale];
            foreach (double[] vector in vectors.Skip(1))
                slice = [.. slice.SelectMany(entry => vector.Select(next => entry * next))];
            rest.AddOuter(0, vectors[0], new FloatTable([1, slice.Length], slice), sign: -1);
            mass += slice.Sum(Math.Abs) * vectors[0].Sum(Math.Abs);
        }

        double positive = 0, negative = 0;
        foreach (double entry in rest.Entries)
            (positive, negative) = (positive + Math.Max(entry, 0), negative - Math.Min(entry, 0));

        // With u = 2⁻⁵³: each summand of an entry went through at most `order` roundings as a product (or two, as the
        // table's entry) and one per subtraction. So the entries' errors add up to at most (order + products + 1) u × mass,
        // to first order, and summing n non-negative entries loses at most a share n u. Both are doubled, which covers the
        // higher orders and the roundings of mass and of this formula, since n u < 10⁻⁶. The last term covers underflow.
        double u = Math.ScaleB(1.0, -53);
        double slack = 2 * (order + _products.Count + 1) * u * mass + Math.ScaleB(1.0, -200);
        double growth = 1 + 2 * (rest.Entries.Length + 2.0) * u;
        return (_unit * Exact.FromDouble(negative * growth + slack), _unit * Exact.FromDouble(positive * growth + slack));
    }
}
