using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Branching;

/// <summary>Which block is read off, in which order the others are branched on, and about how long that takes.</summary>
internal sealed class BranchPlan
{
    private const double MostEntries = 1 << 26;
    private const int LongestSuffix = 1000;

    private BranchPlan(IntegerProblem problem, int inner, LaneLayout lanes, BranchLevel[] levels)
    {
        (Problem, Inner, Lanes, Levels) = (problem, inner, lanes, levels);
        Steps = levels[^1].FirstStep + levels[^1].Steps.Length;
        Rows = levels[0].Slices * levels[0].SliceRows;
        double[] bits =
            Array.ConvertAll(levels, level => BranchCost.SelectionBits(problem.Blocks[level.Block]) - (level.IsMirrored ? 1 : 0));
        Nanoseconds = BranchCost.Nanoseconds(this, bits);
        OrdersByGain = !levels[0].IsCentred;
        Suffixes = levels[0].IsShort || Steps <= 6 ? 0 : Math.Min(LongestSuffix, levels[0].Steps.Length * 3 / 4);
    }

    public IntegerProblem Problem { get; }

    /// <summary>The index of the block that is read off.</summary>
    public int Inner { get; }

    public LaneLayout Lanes { get; }

    /// <summary>The other blocks, the outermost first.</summary>
    public BranchLevel[] Levels { get; }

    public int Steps { get; }

    public int Rows { get; }

    /// <summary>The estimated time on one core.</summary>
    public double Nanoseconds { get; }

    /// <summary>
    /// How many suffixes of the outermost block are solved before the problem itself. The longest quarter would cost the most,
    /// and would bound only the few nodes at the top of the tree.
    /// </summary>
    public int Suffixes { get; }

    /// <summary>
    /// Whether the outermost steps go in the order of what each can add, and not of their size. The suffixes then gain little, which
    /// makes them tight bounds. In a table of mostly harmful entries, sizes tell nothing of that. Release 1.0 went by size alone.
    /// </summary>
    public bool OrdersByGain { get; private set; }

    /// <summary>The cheapest plan for a problem with two or more blocks. Null when no table would fit in memory.</summary>
    public static BranchPlan? For(IntegerProblem problem)
    {
        IntegerBlock[] blocks = problem.Blocks;
        if (blocks.Length < 2 || IsTooLarge(problem))
            return null;

        // Reading off pays most for the block with the most selections.
        double[] bits = Array.ConvertAll(blocks, BranchCost.SelectionBits);
        int[] order = Indices.Below(blocks.Length);
        Array.Sort(order, (a, b) => bits[a] == bits[b] ? a.CompareTo(b) : bits[a].CompareTo(bits[b]));
        var symmetry = new SignSymmetry(problem);
        BranchPlan? best = For(problem, symmetry, order[..^1], order[^1]);
        if (best is null || bits[order[^1]] < bits[order[^2]] + 16)
        {
            BranchPlan? other = For(problem, symmetry, [.. order[..^2], order[^1]], order[^2]);
            best = best is null || other?.Nanoseconds < best.Nanoseconds ? other : best;
        }

        return best;
    }

    /// <summary>The plan that branches on the blocks in this order, and reads off the last. Null when it would not fit.</summary>
    public static BranchPlan? For(IntegerProblem problem, int[] order, bool ordersByGain)
    {
        BranchPlan? plan = IsTooLarge(problem) ? null : For(problem, new SignSymmetry(problem), order[..^1], order[^1]);
        if (plan is not null)
            plan.OrdersByGain = ordersByGain;
        return plan;
    }

    private static bool IsTooLarge(IntegerProblem problem) =>
        problem.Blocks.Aggregate(1.0, (entries, block) => entries * block.Size) > MostEntries;

    private static BranchPlan? For(IntegerProblem problem, SignSymmetry symmetry, int[] outer, int inner)
    {
        var lanes = new LaneLayout(problem.Blocks[inner]);
        BranchLevel[] levels = Array.ConvertAll(outer, block => LevelOf(problem, block));
        double rows = levels.Aggregate(1.0, (count, level) => count * level.Slices);
        if (rows * Math.Max(lanes.Items + 1, (double)lanes.Planes * Math.Max(lanes.Lanes, 8)) > MostEntries)
            return null;

        // A block with a sign symmetry has only odd forms. Its partial sums keep the symmetry too, provided that it is centred.
        bool[] mirrored = symmetry.Find([.. outer, inner]);
        for (int j = 0, steps = 0; j < levels.Length; steps += levels[j++].Steps.Length)
        {
            rows /= levels[j].Slices;
            levels[j] = levels[j] with { IsMirrored = mirrored[j], SliceRows = (int)rows, FirstStep = steps };
        }

        return new BranchPlan(problem, inner, lanes, levels);
    }

    // The bound holds about any reference point, and is tightest about the one where the forms are nearest to zero.
    private static BranchLevel LevelOf(IntegerProblem problem, int index)
    {
        IntegerBlock block = problem.Blocks[index];
        double atZero = 0, atCentre = 0;
        bool isZeroAtZero = true, isZeroAtCentre = true, isOdd = true;
        foreach (IntegerTerm term in problem.Terms)
        {
            IntegerForm? form = term.Factors[index];
            isZeroAtZero &= form is { Constant.IsZero: true };
            isOdd = isOdd && form is (null or { IsOdd: true });
            isZeroAtCentre &= isOdd && form is not null;
        }

        foreach (IntegerTerm term in BranchCost.Sample(problem))
        {
            if (term.Factors[index] is not { } form)
                continue;
            atZero += BranchCost.Share(form.Constant, form.Most - form.Least);
            atCentre += BranchCost.Share(form.Least + form.Most, 2 * (form.Most - form.Least));
        }

        int[][] steps = BranchLevel.StepsOf(block);
        GroupLimits? limits = block.Limits is null || BranchLevel.AreSimple(block.Limits) ? null : block.Limits;
        bool isSmallerCentred = isOdd || atCentre < atZero;
        bool hasPlainSteps = Array.TrueForAll(steps, step => step is [-1, _]);
        bool choosesFew = limits?.Total.Most < block.Size / 3;
        bool isCentred = isSmallerCentred && hasPlainSteps && !choosesFew;
        bool hasConstant = !(isCentred ? isZeroAtCentre : isZeroAtZero);
        return new BranchLevel(index, steps, limits, isCentred, hasConstant, block.Size + (hasConstant ? 1 : 0));
    }
}
