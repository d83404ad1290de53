using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Planning;

/// <summary>Chooses the order of a part's blocks, and Search or Enumerate for each, by estimated work.</summary>
internal sealed class ChainPlanner
{
    private const int MostPermuted = 4, LastBlocksTried = 4;

    private readonly IntegerProblem _problem;
    private readonly SolveMethod _method;
    private readonly SignSymmetry _symmetry;
    private readonly BlockForms[] _forms;
    private readonly WalkSize[] _walks;

    // For each block: each set of blocks that some of its terms have factors on, with the number of its forms in those terms.
    private readonly Support[][] _supports;

    /// <param name="problem">A part with at least two blocks.</param>
    /// <param name="forms">Each block's forms.</param>
    /// <param name="method">Search or Enumerate to use it wherever it can run. Anything else leaves the choice open.</param>
    public ChainPlanner(IntegerProblem problem, BlockForms[] forms, SolveMethod method)
    {
        (_problem, _forms, _method, _symmetry) = (problem, forms, method, new SignSymmetry(problem));
        _walks = Array.ConvertAll(Indices.Below(forms.Length), block => WalkSize.Of(problem.Blocks[block], forms[block]));
        IGrouping<string, IntegerTerm>[] alike = [.. problem.Terms.GroupBy(term => IntegerForm.Support(term.Factors))];
        _supports = Array.ConvertAll(Indices.Below(forms.Length), block => alike.Where(terms => terms.Key[block] == '1')
            .Select(terms => new Support(terms.Key, terms.Select(term => term.Factors[block]).Distinct().Count()))
            .ToArray());
    }

    public ChainPlan Best() => WithOwnAxes(Orders().Select(PlanFor).Aggregate((best, plan) => plan.Work < best.Work ? plan : best));

    /// <summary>The plan on a generated chain, or null when presolve has left a structure that the chain does not fit.</summary>
    /// <param name="layout">The chain.</param>
    /// <param name="known">A plan that serves as it is, if it has the chain's order.</param>
    public ChainPlan? On(ChainLayout layout, ChainPlan known)
    {
        int[] order = layout.Blocks;
        if (order.Length != _problem.Blocks.Length || !order.Select(block => _forms[block].Rank).SequenceEqual(layout.Dimensions))
            return null;

        // Each term takes a free place that has its blocks. Places that are left over hold zero.
        var empty = new IntegerTerm(0, new IntegerForm?[order.Length]);
        IntegerTerm[] terms = Array.ConvertAll(layout.Products, _ => empty);
        foreach (IntegerTerm term in _problem.Terms)
        {
            int mask = order.Select((block, depth) => term.Factors[block] is null ? 0 : 1 << depth).Sum();
            int place = Enumerable.Range(0, terms.Length)
                .FirstOrDefault(t => layout.Products[t] == mask && ReferenceEquals(terms[t], empty), -1);
            if (place < 0)
                return null;
            terms[place] = term;
        }

        ChainPlan plan = known.Levels.Select(level => level.Block).SequenceEqual(order) ? known : WithOwnAxes(PlanFor(order));
        return plan with { Problem = _problem with { Terms = terms }, Layout = layout };
    }

    /// <summary>The plan with the outline's order, methods and axes, or null when a level cannot run its method.</summary>
    public ChainPlan? Follow(PlanOutline outline)
    {
        bool isFirstEdition = outline.Axes is [];
        ChainPlan plan = PlanFor(outline.Order);
        for (int depth = 0; depth < outline.Methods.Length; depth++)
        {
            OwnAxes axes = isFirstEdition ? default : outline.Axes[depth];
            LevelPlan level = plan.Levels[depth] = plan.Levels[depth] with { Method = outline.Methods[depth], OwnAxes = axes };
            bool canRunMethod = level is { Method: SolveMethod.Enumerate } or { Method: SolveMethod.Search, CanSearch: true };
            if (!canRunMethod || !axes.Fit(level.Forms.Rank))
                return null;
        }

        double mostWalls = isFirstEdition ? ChainCosts.MostWallsAtFirst : ChainCosts.MostWalls;
        return plan with { CanRun = CanRun(outline.Order, plan.Levels, mostWalls), IsFirstEdition = isFirstEdition };
    }

    private static IEnumerable<int[]> Permutations(int[] order, int fixedCount)
    {
        if (fixedCount == order.Length)
            yield return order;
        for (int next = fixedCount; next < order.Length; next++)
        {
            foreach (int[] permutation in Permutations(Moved(order, next, fixedCount), fixedCount + 1))
                yield return permutation;
        }
    }

    private static int[] Moved(int[] order, int from, int to)
    {
        List<int> moved = [.. order];
        moved.RemoveAt(from);
        moved.Insert(to, order[from]);
        return [.. moved];
    }

    private IEnumerable<int[]> Orders()
    {
        int[] easiestFirst = Indices.Below(_forms.Length);
        Array.Sort(
            Array.ConvertAll(easiestFirst, block => ((long)_forms[block].Rank << 32) - _problem.Blocks[block].Size), easiestFirst);
        return easiestFirst.Length <= MostPermuted
            ? Permutations(easiestFirst, 0)
            : Array.ConvertAll(
                Indices.Below(LastBlocksTried), back => Moved(easiestFirst, _forms.Length - 1 - back, _forms.Length - 1));
    }

    private ChainPlan PlanFor(int[] order)
    {
        bool[] symmetric = _symmetry.Find(order);
        int terms = _problem.Terms.Length;
        LevelPlan[] levels = Array.ConvertAll(Indices.Below(order.Length), depth =>
            new LevelPlan(order[depth], _forms[order[depth]], SolveMethod.Enumerate, symmetric[depth]));

        // From the inside out: the work under a corner, the work under real parents, and that of enumerating everything.
        double underCorner = ChainCosts.Support(_problem.Blocks[order[^1]], _forms[order[^1]].Rank, terms);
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
            double listed = ChainCosts.Enumerate(_walks[level.Block], level.Forms.Rank, level.LastSign != 0, underCorner);
            double listedReal = ChainCosts.Enumerate(_walks[level.Block], dimension, isHalved, underReal);
            enumeration = ChainCosts.Enumerate(_walks[level.Block], dimension, isHalved, enumeration);

            levels[depth] = level with { Method = Prefers(search, listed) ? SolveMethod.Search : SolveMethod.Enumerate };
            conesBelow = Prefers(search, listed) ? Math.Max(conesBelow, cones) : conesBelow;
            staysEnumerated[depth] = !Prefers(search, listedReal);
            (underCorner, underReal) = (Prefers(search, listed) ? search : listed, staysEnumerated[depth] ? listedReal : search);
        }

        // Parents are real down to the first level that searches.
        for (int depth = 0; depth < order.Length - 1 && (depth == 0 || staysEnumerated[depth - 1]); depth++)
            levels[depth] = levels[depth] with { Method = staysEnumerated[depth] ? SolveMethod.Enumerate : SolveMethod.Search };
        double setup = levels.Sum(level => ChainCosts.Setup(_problem.Blocks[level.Block], level.Forms.Rank));
        return new ChainPlan(_problem, levels, setup + ChainCosts.WithRangePruning(_problem, underReal), enumeration, null)
        {
            CanRun = CanRun(order, levels, ChainCosts.MostWalls),
        };
    }

    // The last block has no cones, and so no use for axes.
    private ChainPlan WithOwnAxes(ChainPlan plan)
    {
        foreach (ref LevelPlan level in plan.Levels.AsSpan(..^1))
            level = level with { OwnAxes = OwnAxes.Of(_problem, level.Block, level.Forms) };
        return plan;
    }

    private bool CanRun(int[] order, LevelPlan[] levels, double mostWalls)
    {
        bool isReal = true;
        for (int depth = 0; depth < order.Length - 1; depth++)
        {
            int dimension = isReal ? CellDimension(order, depth) : levels[depth].Forms.Rank;
            if (levels[depth].Method == SolveMethod.Search)
                isReal = false;
            else if (!ChainCosts.CanEnumerate(_walks[order[depth]], dimension, mostWalls))
                return false;
        }

        return true;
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
        int coupled = 0, linear = 0;
        foreach (Support support in _supports[order[depth]])
        {
            if (Array.FindLastIndex(order, block => support.Blocks[block] == '1') > depth)
                coupled += support.Forms;
            else
                linear = 1;
        }

        return Math.Min(_forms[order[depth]].Rank, coupled + linear);
    }

    private sealed record Support(string Blocks, int Forms);
}
