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
    private const int MostProducts = 4096;
    private const int PowerSteps = 4;
    private const int KeptBits = 36;

    // A rank stands out when it leaves this share or less of what the rank below it left.
    private const double SharpDrop = 0.05;

    private readonly List<(double Scale, double[][] Vectors)> _products = [];
    private readonly Rational _unit;

    public LowRankModel(DenseTable table, int rank)
    {
        if (table.Shape.Length > 2 && TableData.CountOf(table.Shape.Select(size => Math.Min(size, rank))) > MostProducts)
            throw new UnsuitableInputException($"Approximate rank {rank} is too high for a table with {table.Shape.Length} modes.");
        Original = FloatTable.Of(table);
        _unit = Exact.Ratio(BigInteger.One << table.Numerators.BitLength, table.Entries.Denominator);

        // A matrix needs a basis for one mode only. A tensor needs one for each, or its last mode's rank would be higher.
        int modes = table.Shape.Length <= 2 ? table.Shape.Length - 1 : table.Shape.Length;
        Project(Original, [.. Enumerable.Range(0, modes).Select(mode => Basis(Original, mode, rank).Vectors)], []);
        (Negative, Positive) = BoundRemainder();
    }

    public FloatTable Original { get; }

    /// <summary>At least the sum of the remainder's positive entries.</summary>
    public Rational Positive { get; }

    /// <summary>At least the sum of the magnitudes of the remainder's negative entries.</summary>
    public Rational Negative { get; }

    public static int? FindRank(DenseTable table)
    {
        FloatTable entries = FloatTable.Of(table);
        int? rank = null;
        int[] modes = [.. Enumerable.Range(0, table.Shape.Length).OrderBy(mode => table.Shape[mode])];
        foreach (int mode in modes.Length == 2 ? modes[..1] : modes)
        {
            int size = table.Shape[mode];
            List<double> left = Basis(entries, mode, Math.Min(HighestFoundRank, size - 1)).Left;
            int drop = Enumerable.Range(1, left.Count - 1).LastOrDefault(r => left[r] <= SharpDrop * left[r - 1]);
            if (drop == 0 && size > HighestFoundRank)
                return null;
            rank = drop == 0 ? rank : Math.Max(rank ?? 0, drop);
        }

        return rank;
    }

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

    // Power iteration with deflation. Left[r] is the norm of what r vectors leave.
    private static (List<double[]> Vectors, List<double> Left) Basis(FloatTable table, int mode, int rank)
    {
        const double Noise = 1e-13;
        FloatTable rest = table.Copy();
        var random = new Random(mode);
        List<double[]> vectors = [];
        List<double> left = [Norm(rest.Entries)];
        while (vectors.Count < Math.Min(rank, table.Shape[mode]) && left[^1] > Noise * left[0])
        {
            double[] vector = [.. Enumerable.Range(0, table.Shape[mode]).Select(_ => random.NextDouble() - 0.5)];
            for (int step = 0; step < PowerSteps; step++)
            {
                vector = rest.Correlate(mode, rest.Contract(mode, vector));

                // Rounding leaves a trace of the earlier vectors in the rest, which matters once the rest is small.
                foreach (double[] earlier in vectors)
                    new FloatTable([vector.Length], vector).AddOuter(
                        0, earlier, new FloatTable([1], [FloatTable.Dot(vector, earlier)]), -1);
                double norm = Norm(vector);
                vector = Array.ConvertAll(vector, entry => norm > 0 ? entry / norm : 0);
            }

            rest.AddOuter(mode, vector, rest.Contract(mode, vector), sign: -1);
            vectors.Add(vector);
            left.Add(Norm(rest.Entries));
        }

        return (vectors.ConvertAll(Shortened), left);
    }

    private static double Norm(double[] vector) => Math.Sqrt(FloatTable.Dot(vector, vector));

    // Short mantissas on one scale keep the solver's integers in machine words.
    private static double[] Shortened(double[] vector)
    {
        double largest = vector.Max(Math.Abs);
        int shift = largest > 0 ? KeptBits - Math.ILogB(largest) : 0;
        return Array.ConvertAll(vector, entry => Math.ScaleB(Math.Round(Math.ScaleB(entry, shift)), -shift));
    }

    private void Project(FloatTable table, List<double[]>[] bases, double[][] vectors)
    {
        int mode = vectors.Length;
        if (mode < bases.Length)
        {
            foreach (double[] vector in bases[mode])
                Project(table.Contract(mode, vector), bases, [.. vectors, vector]);
        }
        else
        {
            double[] core = Shortened(table.Entries);
            _products.Add(mode == table.Shape.Length ? (core[0], vectors) : (1, [.. vectors, core]));
        }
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
