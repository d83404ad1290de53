using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Applications;

/// <summary>
/// A rank-t factorization with one block per mode, in which each index picks its pattern: the set of components that it
/// belongs to. The entries that all the components of a set S cover are then a product of one linear form per mode.
/// </summary>
internal sealed class PatternProblem
{
    public const int HighestRank = 8;

    private const double MostWeights = 1e8;

    private readonly int _rank;
    private readonly int[][] _classOf;
    private readonly int[][] _classSizes;
    private readonly Block[] _blocks;
    private readonly Dictionary<(Factor, int), Factor> _lifted = [];
    private readonly List<Term> _terms;

    public PatternProblem(TableData table, int rank, bool isBoolean)
    {
        int order = table.Shape.Length;
        (_rank, _classOf, _classSizes) = (rank, new int[order][], new int[order][]);
        _terms = [new Term(table.SumOfSquares())];
        for (int mode = 0; mode < order; mode++)
            table = MergeEqualSlices(table, mode);
        Block[] classes = table.CreateBlocks(Domain.Binary);

        // With b the approximation, the error is Σ a² − 2ab + b². A union has b² = b, and b by inclusion and exclusion.
        // A sum has b² = b + 2 × the number of pairs that cover the entry.
        IReadOnlyList<Term> cover = table.Affine(1, -2).ToTerms(classes);
        IReadOnlyList<Term> overlap = isBoolean ? [] : table.Affine(1, 0).ToTerms(classes);
        double indices = classes.Sum(block => (double)block.Size)
            + (isBoolean ? (1 << rank) - 1 : rank) * IndicesIn(cover) + rank * (rank - 1) / 2 * IndicesIn(overlap);
        if (Math.ScaleB(indices, rank) > MostWeights)
            throw new UnsuitableInputException(
                $"At rank {rank}, this table's problem is over the limit of 100 million weights. Use a lower rank.");

        int shortest = Array.IndexOf(table.Shape, table.Shape.Min());
        _blocks = [.. classes.Select((block, mode) => PatternBlock(block, ordersComponents: mode == shortest))];
        for (int set = 1; set < 1 << rank; set++)
        {
            int size = BitOperations.PopCount((uint)set);
            if (isBoolean || size == 1)
                AddTerms(cover, classes, set, size % 2 == 1 ? 1 : -1);
            else if (size == 2)
                AddTerms(overlap, classes, set, 2);
        }
    }

    /// <summary>The outcome lists the modes of the first component, then those of the second, and so on.</summary>
    public Outcome Solve(SolveClock clock)
    {
        Outcome picks = clock.Solve(new Problem(_blocks, _terms, Sense.Minimize));
        int[][] patterns = [.. picks.Chosen.Select(PatternsOf)];
        return picks with
        {
            Chosen = [.. Enumerable.Range(0, _rank)
                .SelectMany(component => patterns.Select((_, mode) => Members(component, mode)))],
        };

        ulong[] Members(int component, int mode)
        {
            ulong[] members = Bits.Empty(_classOf[mode].Length);
            for (int k = 0; k < _classOf[mode].Length; k++)
            {
                if ((patterns[mode][_classOf[mode][k]] >> component & 1) != 0)
                    Bits.Set(members, k);
            }

            return members;
        }
    }

    private static double IndicesIn(IReadOnlyList<Term> terms) =>
        terms.SelectMany(term => term.Factors).Distinct().Sum(factor => (double)factor.Block.Size);

    private int[] PatternsOf(ulong[] picks, int mode)
    {
        int[] patterns = new int[_classSizes[mode].Length];
        foreach (int pick in Bits.Members(picks))
            patterns[pick >> _rank] = pick & ((1 << _rank) - 1);
        return patterns;
    }

    // Given the other modes, equal slices have the same best pattern, so some optimum treats them alike.
    private TableData MergeEqualSlices(TableData table, int mode)
    {
        Dictionary<IntegerVector, int> known = [];
        List<int> firsts = [], sizes = [];
        IntegerVector[] keys = table.SliceKeys(mode);
        _classOf[mode] = new int[keys.Length];
        for (int k = 0; k < keys.Length; k++)
        {
            if (known.TryAdd(keys[k], firsts.Count))
            {
                firsts.Add(k);
                sizes.Add(0);
            }

            sizes[_classOf[mode][k] = known[keys[k]]]++;
        }

        _classSizes[mode] = [.. sizes];
        return table.Pick(mode, [.. firsts]);
    }

    // Components can be renumbered so that one index belongs to the first few of them.
    private Block PatternBlock(Block classes, bool ordersComponents)
    {
        int size = classes.Size << _rank;
        return new Block(classes.Name, size)
        {
            Limits = [CountLimit.Exactly(1, [.. Enumerable.Range(0, size).Select(pick => pick >> _rank)])],
            Forbidden = ordersComponents
                ? [.. Enumerable.Range(0, 1 << _rank).Where(pattern => !BitOperations.IsPow2(pattern + 1))]
                : [],
        };
    }

    private void AddTerms(IReadOnlyList<Term> terms, Block[] classes, int set, int scale) => _terms.AddRange(terms.Select(term =>
        new Term(term.Coefficient * scale,
            [.. term.Factors.Select(factor => Lift(factor, Array.IndexOf(classes, factor.Block), set))])));

    private Factor Lift(Factor factor, int mode, int set)
    {
        if (_lifted.TryGetValue((factor, set), out Factor? known))
            return known;
        IntegerVector weights = DenseTable.Tabulate(_blocks[mode].Size, pick =>
            (pick & set) == set ? factor.Weights.Numerators[pick >> _rank] * _classSizes[mode][pick >> _rank] : 0);
        return _lifted[(factor, set)] = new Factor(_blocks[mode], new Weights(weights, factor.Weights.Denominator));
    }
}
