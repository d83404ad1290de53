using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Searching;

namespace FbpoGen.Planning;

/// <summary>Chooses the order of a part's blocks, and Search or Enumerate for each, by estimated work.</summary>
internal sealed class ChainPlanner
{
    private const int MostPermuted = 4, LastBlocksTried = 4;

    private readonly IntegerProblem _problem;
    private readonly SolveMethod _method;
    private readonly SignSymmetry _symmetry;

    // Terms that have factors on the same blocks plan alike: for each block, each such set of blocks with its number of forms.
    private readonly (int[] Blocks, int Forms)[][] _supports;

    /// <param name="problem">A part with at least two blocks.</param>
    /// <param name="method">Search or Enumerate to use it wherever it can run. Anything else leaves the choice open.</param>
    /// <param name="stop">Abandons the planning.</param>
    public ChainPlanner(IntegerProblem problem, SolveMethod method, StopSignal stop)
    {
        (_problem, _method, _symmetry) = (problem, method, new SignSymmetry(problem));
        Forms = new BlockForms[problem.Blocks.Length];
        for (int block = 0; block < Forms.Length; block++)
        {
            stop.ThrowIfSet();
            Forms[block] = new BlockForms(problem, block);
        }

        IGrouping<string, IntegerTerm>[] alike = [.. problem.Terms.GroupBy(term => new string(Array.ConvertAll(term.Factors, form => form is null ? '0' : '1')))];
        _supports = [.. Blocks.Select(block => alike.Where(terms => terms.Key[block] == '1')
            .Select(terms => (Blocks.Where(j => terms.Key[j] == '1').ToArray(), terms.Select(term => term.Factors[block]).Distinct().Count()))
            .ToArray())];
    }

    public BlockForms[] Forms { get; }

    private IEnumerable<int> Blocks => Enumerable.Range(0, _problem.Blocks.Length);

    public ChainPlan Best() => Orders().Select(PlanFor).MinBy(plan => plan.Work)!;

    /// <summary>The plan on a generated chain, or null when presolve has left a structure that the chain does not fit.</summary>
    public ChainPlan? On(ChainLayout layout)
    {
        int[] order = Array.ConvertAll(layout.Blocks, name => Array.FindIndex(_problem.Blocks, block => block.Name == name));
        if (order.Length != _problem.Blocks.Length || order.Contains(-1) || !order.Select(block => Forms[block].Rank).SequenceEqual(layout.Dimensions))
            return null;

        // Each term takes a free place that has its blocks. Places that are left over hold zero.
        var empty = new IntegerTerm(0, new IntegerForm?[order.Length]);
        IntegerTerm[] terms = Array.ConvertAll(layout.Products, _ => empty);
        foreach (IntegerTerm term in _problem.Terms)
        {
            int mask = order.Select((block, depth) => term.Factors[block] is null ? 0 : 1 << depth).Sum();
            int place = Enumerable.Range(0, terms.Length).FirstOrDefault(t => layout.Products[t] == mask && ReferenceEquals(terms[t], empty), -1);
            if (place < 0)
                return null;
            terms[place] = term;
        }

        return PlanFor(order) with { Problem = _problem with { Terms = terms }, Layout = layout };
    }

    private static IEnumerable<int[]> Permutations(int[] blocks) => blocks.Length == 1
        ? [blocks]
        : blocks.SelectMany(first => Permutations(Array.FindAll(blocks, block => block != first)).Select(rest => (int[])[first, .. rest]));

    private IEnumerable<int[]> Orders()
    {
        int[] easiestFirst = [.. Blocks.OrderBy(block => Forms[block].Rank).ThenByDescending(block => _problem.Blocks[block].Size)];
        return easiestFirst.Length <= MostPermuted
            ? Permutations(easiestFirst)
            : easiestFirst.Reverse().Take(LastBlocksTried).Select(last => (int[])[.. easiestFirst.Where(block => block != last), last]);
    }

    private ChainPlan PlanFor(int[] order)
    {
        bool[] symmetric = _symmetry.Find(order);
        int terms = _problem.Terms.Length;
        LevelPlan[] levels = [.. order.Select((block, depth) => new LevelPlan(block, Forms[block], SolveMethod.Enumerate, symmetric[depth]))];

        // From the inside out: the work under a corner, the work under real parents, and that of enumerating everything.
        double underCorner = ChainCosts.Support(_problem.Blocks[order[^1]], Forms[order[^1]].Rank, terms);
        double underReal = underCorner, enumeration = underCorner + 2000, conesBelow = 1;
        bool[] staysEnumerated = new bool[order.Length];
        for (int depth = order.Length - 2; depth >= 0; depth--)
        {
            LevelPlan level = levels[depth];
            IntegerBlock block = _problem.Blocks[level.Block];
            int dimension = CellDimension(order, depth);
            bool isHalved = level.LastSign != 0 || dimension < level.Forms.Rank;
            double cones = ChainCosts.ConesPerOrthant(block, level.Forms.Rank);
            double search = ChainCosts.Search(block, level, Math.Max(1, cones / conesBelow), terms, underCorner);
            double listed = ChainCosts.Enumerate(block, level.Forms.Rank, level.LastSign != 0, underCorner);
            double listedReal = ChainCosts.Enumerate(block, dimension, isHalved, underReal);
            enumeration = ChainCosts.Enumerate(block, dimension, isHalved, enumeration);

            levels[depth] = level with { Method = Prefers(search, listed) ? SolveMethod.Search : SolveMethod.Enumerate };
            conesBelow = Prefers(search, listed) ? Math.Max(conesBelow, cones) : conesBelow;
            staysEnumerated[depth] = !Prefers(search, listedReal);
            (underCorner, underReal) = (Prefers(search, listed) ? search : listed, staysEnumerated[depth] ? listedReal : search);
        }

        // Parents are real down to the first level that searches.
        for (int depth = 0; depth < order.Length - 1 && (depth == 0 || staysEnumerated[depth - 1]); depth++)
            levels[depth] = levels[depth] with { Method = staysEnumerated[depth] ? SolveMethod.Enumerate : SolveMethod.Search };
        double setup = Blocks.Sum(block => ChainCosts.Setup(_problem.Blocks[block], Forms[block].Rank));
        return new ChainPlan(_problem, levels, setup + underReal, enumeration, null);
    }

    private bool Prefers(double search, double enumerate) => double.IsFinite(search) && _method switch
    {
        SolveMethod.Search => true,
        SolveMethod.Enumerate => !double.IsFinite(enumerate),
        _ => search < enumerate,
    };

    /// <summary>Under real parents: the forms of the terms that go on below, and one more if some term ends here.</summary>
    private int CellDimension(int[] order, int depth)
    {
        ILookup<bool, int> goesOn = _supports[order[depth]].ToLookup(
            support => support.Blocks.Any(block => Array.IndexOf(order, block) > depth), support => support.Forms);
        return Math.Min(Forms[order[depth]].Rank, goesOn[true].Sum() + (goesOn[false].Any() ? 1 : 0));
    }
}
