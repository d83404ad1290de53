using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>
/// A rank-t factorization with one block per mode, in which each index picks its pattern: the set of components that it
/// belongs to. The entries that all the components of a set S cover are then a product of one linear form per mode.
/// </summary>
internal sealed class PatternProblem
{
    private const int HighestRank = 8;
    private const double MostWeights = 1e8, SecondsPerWeight = 2e-7;

    private readonly int _rank, _shortest;
    private readonly bool _isBoolean;
    private readonly Rational _emptyError;
    private readonly int[][] _classOf;
    private readonly int[][] _classSizes;
    private readonly Block[] _classes;
    private readonly IReadOnlyList<Term> _cover, _overlap;
    private readonly double _weights;
    private readonly Dictionary<(Factor, int), Factor> _lifted = [];
    private Block[] _blocks = [];

    private PatternProblem(TableData table, int rank, bool isBoolean)
    {
        int order = table.Shape.Length;
        (_rank, _isBoolean, _emptyError) = (rank, isBoolean, table.SumOfSquares());
        (_classOf, _classSizes) = (new int[order][], new int[order][]);
        for (int mode = 0; mode < order; mode++)
            table = MergeEqualSlices(table, mode);
        (_classes, _shortest) = (table.CreateBlocks(Domain.Binary), Array.IndexOf(table.Shape, table.Shape.Min()));

        // With b the approximation, the error is Σ a² − 2ab + b². A union has b² = b, and b by inclusion and exclusion.
        // A sum has b² = b + 2 × the number of pairs that cover the entry.
        _cover = table.Affine(1, -2).ToTerms(_classes);
        _overlap = isBoolean ? [] : table.Affine(1, 0).ToTerms(_classes);
        double indices = _classes.Sum(block => (double)block.Size)
            + (isBoolean ? (1 << rank) - 1 : rank) * IndicesIn(_cover) + rank * (rank - 1) / 2 * IndicesIn(_overlap);
        _weights = Math.ScaleB(indices, rank);
    }

    /// <summary>The bits that it takes to give a pattern to each index outside the longest mode.</summary>
    public long PatternBits => _rank * (_classes.Sum(block => (long)block.Size) - _classes.Max(block => block.Size));

    /// <summary>About how long it takes to build and prepare the problem.</summary>
    public TimeSpan BuildTime => TimeSpan.FromSeconds(SecondsPerWeight * _weights);

    /// <summary>Null when the problem would be too large.</summary>
    public static PatternProblem? TryCreate(TableData table, int rank, bool isBoolean) =>
        rank <= HighestRank && new PatternProblem(table, rank, isBoolean) is { _weights: <= MostWeights } problem ? problem : null;

    /// <summary>The start and the outcome list the modes of the first component, then those of the second, and so on.</summary>
    public Outcome Solve(SolveClock clock, ulong[][] start, int sharers = 1, int slot = 0)
    {
        _blocks = [.. _classes.Select((block, mode) => PatternBlock(block, ordersComponents: mode == _shortest))];
        var problem = new Problem(_blocks, Terms(), Sense.Minimize);
        Outcome picks = clock.Solve(problem, sharers: sharers, start: PicksOf(start), slot: slot);
        var members = new Memberships(Array.ConvertAll(_classOf, classes => classes.Length));
        for (int mode = 0; mode < _blocks.Length; mode++)
        {
            int[] patterns = PatternsOf(picks.Chosen[mode], mode);
            Array.ConvertAll(_classOf[mode], equal => patterns[equal]).CopyTo(members[mode], 0);
        }

        return picks with { Chosen = members.ToComponents(_rank) };
    }

    private static double IndicesIn(IReadOnlyList<Term> terms) =>
        terms.SelectMany(term => term.Factors).Distinct().Sum(factor => (double)factor.Block.Size);

    private List<Term> Terms()
    {
        List<Term> terms = [new Term(_emptyError)];
        for (int set = 1; set < 1 << _rank; set++)
        {
            int size = BitOperations.PopCount((uint)set);
            if (_isBoolean || size == 1)
                terms.AddRange(Lift(_cover, set, size % 2 == 1 ? 1 : -1));
            else if (size == 2)
                terms.AddRange(Lift(_overlap, set, 2));
        }

        return terms;
    }

    // Each class takes the pattern of its first index. The components that the ordering index belongs to go first.
    private Assignment PicksOf(ulong[][] components)
    {
        ulong[][] ordered =
            [.. components.Chunk(_blocks.Length).OrderByDescending(modes => modes[_shortest][0] & 1).SelectMany(modes => modes)];
        var members = Memberships.Of(ordered, Array.ConvertAll(_classOf, classes => classes.Length));
        IEnumerable<int> PicksIn(int mode) => Indices.Below(_classOf[mode].Length).DistinctBy(index => _classOf[mode][index])
            .Select(index => _classOf[mode][index] << _rank | members[mode][index]);
        return new Assignment([.. _blocks.Select((block, mode) => (block, PicksIn(mode)))]);
    }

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

    private IEnumerable<Term> Lift(IReadOnlyList<Term> terms, int set, int scale) => terms.Select(term => new Term(
        term.Coefficient * scale, [.. term.Factors.Select(factor => Lift(factor, Array.IndexOf(_classes, factor.Block), set))]));

    private Factor Lift(Factor factor, int mode, int set)
    {
        if (_lifted.TryGetValue((factor, set), out Factor? known))
            return known;
        IntegerVector weights = DenseTable.Tabulate(_blocks[mode].Size, pick =>
            (pick & set) == set ? factor.Weights.Numerators[pick >> _rank] * _classSizes[mode][pick >> _rank] : 0);
        return _lifted[(factor, set)] = new Factor(_blocks[mode], new Weights(weights, factor.Weights.Denominator));
    }
}
