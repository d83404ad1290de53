using FbpoGen.Methods.Branching;
using FbpoGen.Methods.Picking;
using FbpoGen.Methods.Relaxing;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>Picks the engine for a part.</summary>
internal static class Planner
{
    // A generated chain runs unless another plan is cheaper by more than estimates can tell apart. A caller who asks for Search or
    // Enumerate gets it unless it is slower by so many seconds too.
    private const double GeneratedPreference = 1.25, Negligible = 0.02, DebugSlowdown = 30;

    // Branch's estimate leaves out about so many seconds of making its table, which the smallest solves notice.
    private const double BranchSetup = 1e-4;

    // Branch's time varies more from one instance to the next than the search's, so it must look this much cheaper.
    private const double BranchCaution = 1.5;

    // Branch is taken unseen when it needs less than this many seconds, which weighing the orders of a chain can take.
    private const double NotWorthPlanning = 2e-4;

    // Likewise for a core, which has no need of the forms' ranks then.
    private const double CoreNotWorthPlanning = 5e-3;

    // The spectrum is looked at only for a part that would take longer than this many seconds, and than Relax at its best.
    private const double NotWorthASpectrum = 0.1;

    // Relax or Pick for over this many seconds must look this many times cheaper than Branch.
    private const double LongShot = 60, BranchLuck = 1e4;

    // On lopsided data, a search in round coordinates is expected to take this many times its usual work.
    private const double RoundDoubt = 300;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static PartPlan Plan(PreparedPart part, SolveMethod method, ChainLayout? layout, StopSignal stop)
    {
        IntegerProblem problem = part.Problem;
        method = method is SolveMethod.Semidefinite or SolveMethod.Intersect ? SolveMethod.Auto : method;
        if (problem.Constraints is not [])
            return ConstrainedPlanner.Plan(part, method, stop);
        if (problem.Blocks.Length == 1)
            return new PartPlan([Describe(problem.Blocks[0], 1, null)], 0) { ReadOff = () => LoneBlock.Solve(problem) };
        if (method == SolveMethod.Linearize)
            return ConstrainedPlanner.Linearize(part, stop);
        if (method is not (SolveMethod.Auto or SolveMethod.Relax or SolveMethod.Pick))
            return ByRankOrSize(part, method, layout, stop);

        var highRank = new HighRankPlanner(part, stop);
        if ((method == SolveMethod.Relax ? highRank.Relax() : method == SolveMethod.Pick ? highRank.Pick() : null) is { } forced)
            return forced;
        PartPlan plain = ByRankOrSize(part, SolveMethod.Auto, layout, stop);
        if (plain.TriesProof && (plain.Seconds < NotWorthASpectrum || 1e9 * plain.Seconds < LeastHighRankWork(part)))
            return plain;

        PartPlan? best = highRank.Candidates().MinBy(plan => plan.Seconds);

        // Where no other method can run, a solve returns at once. It must not turn into one that never does.
        if (best is null || best.Seconds >= (plain.TriesProof ? plain.Seconds : Reach.Day))
            return plain;

        // Of two long estimates, Branch's is by far the likelier to be too high.
        bool isLongShot = best.Seconds > Reach.Day || (best.Seconds > LongShot && plain.Seconds < BranchLuck * best.Seconds);
        return plain.Method == SolveMethod.Branch && plain.TriesProof && isLongShot ? plain : best;
    }

    /// <summary>The best plan of each engine that can run on a part that is not read off.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static IEnumerable<PartPlan> Rivals(PreparedPart part, StopSignal stop)
    {
        if (part.Problem.Constraints is not [])
            return ConstrainedPlanner.Candidates(part, stop);
        BlockForms[] forms = part.Forms(stop);
        var highRank = new HighRankPlanner(part, stop);
        ChainPlan chain = new ChainPlanner(part.Problem, forms, SolveMethod.Auto).Best();
        PartPlan? branch = BranchPlan.For(part.Problem) is { } plan ? Of(plan, forms) : null;
        PartPlan?[] plans = [Of(chain), InRoundCoordinates(chain), branch, .. highRank.Candidates()];
        return plans.OfType<PartPlan>().Where(plan => plan.TriesProof);
    }

    /// <summary>How to make a core's engine, and its expected work. There is none when no method can run.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static (Func<EngineSetup, StopSignal, IEngine>? CreateEngine, double Work) PlanCore(
        PreparedPart core, bool mayNest, StopSignal stop)
    {
        if (BranchPlan.For(core.Problem) is { Nanoseconds: < CoreNotWorthPlanning * 1e9 } branch)
            return ((setup, _) => EngineFor(branch, setup), branch.Nanoseconds);
        PartPlan plan = mayNest
            ? Plan(core, SolveMethod.Auto, layout: null, stop)
            : ByRankOrSize(core, SolveMethod.Auto, layout: null, stop);
        return (plan.TriesProof ? plan.CreateEngine : null, plan.Seconds * 1e9);
    }

    /// <summary>The plan that makes the outline's choices. Null when they are not possible for this part.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static PartPlan? Follow(PreparedPart part, PlanOutline outline, byte[] layout, StopSignal stop)
    {
        IntegerProblem problem = part.Problem;
        if (outline.NeedsLayout)
            return new HighRankPlanner(part, stop).Relax(layout);
        if (outline.SameAs(PlanOutline.Linearize))
            return ConstrainedPlanner.Linearize(part, stop);
        if (problem.Constraints is not [])
            return null;
        if (outline is { Order: [int picked], Methods: [SolveMethod.Pick] })
            return picked < problem.Originals ? new HighRankPlanner(part, stop).Pick(new PickedBlock(problem, picked)) : null;
        if (outline.Methods.Length == 0 || outline.Methods.Length != problem.Blocks.Length - 1
            || !outline.Order.Order().SequenceEqual(Indices.Below(problem.Blocks.Length)))
        {
            return null;
        }

        BlockForms[] forms = part.Forms(stop);
        if (Array.TrueForAll(outline.Methods, method => method == SolveMethod.Branch))
            return BranchPlan.For(problem, outline.Order, outline.OrdersByGain) is { } branch ? Of(branch, forms) : null;
        return new ChainPlanner(problem, forms, SolveMethod.Auto).Follow(outline) is { } chain ? Of(chain) : null;
    }

    public static PlannedBlock Describe(IntegerBlock block, int rank, SolveMethod? method) =>
        new() { Name = block.Name, Size = block.Size, Rank = Math.Min(rank, block.Size), Method = method };

    // Search, Enumerate or Branch.
    private static PartPlan ByRankOrSize(PreparedPart part, SolveMethod method, ChainLayout? layout, StopSignal stop)
    {
        IntegerProblem problem = part.Problem;
        BlockForms[] forms = part.Forms(stop);
        PartPlan? Branch() => BranchPlan.For(problem) is { } plan ? Of(plan, forms) : null;
        bool isChainForced = method is SolveMethod.Search or SolveMethod.Enumerate;
        PartPlan? branch = isChainForced ? null : Branch();
        bool isBranchBrief = branch is { Seconds: < NotWorthPlanning };
        if (branch is not null && (method != SolveMethod.Auto || (isBranchBrief && !MayBeatBriefBranch(layout, problem))))
            return branch;

        var planner = new ChainPlanner(problem, forms, method);
        ChainPlan quickest = planner.Best();
        PartPlan chain = Of(quickest);
        if (!chain.TriesProof)
            return (isChainForced ? Branch() : branch) ?? chain;
        PartPlan best = branch is not null && BranchCaution * branch.Seconds < chain.Seconds ? branch : chain;
        if (layout is null || planner.On(layout, quickest) is not { CanRun: true } generated)
            return best;
        double seconds = generated.Work / 1e9 * (layout.IsOptimized ? 1 : DebugSlowdown);
        double allowance = isChainForced ? Negligible : best == branch ? BranchSetup : 0;
        return seconds <= GeneratedPreference * best.Seconds + allowance ? Of(generated) : best;
    }

    // As measured, a chain wins that only at a low rank, and with several items for each dimension.
    private static bool MayBeatBriefBranch(ChainLayout? layout, IntegerProblem problem) =>
        layout is { IsOptimized: true, Dimensions: [<= 3 and int rank, ..] } && problem.Blocks[layout.Blocks[0]].Size >= 5 * rank;

    // Own axes are the slower only where the lopsided forms are also nearly parallel. Null for a plan that searches on none.
    private static PartPlan? InRoundCoordinates(ChainPlan plan)
    {
        if (!Array.Exists(plan.Levels, level => level is { Method: SolveMethod.Search, OwnAxes.Any: true }))
            return null;
        LevelPlan[] round = Array.ConvertAll(plan.Levels, level => level with { OwnAxes = default });
        return Of(plan with { Levels = round, Work = RoundDoubt * plan.Work });
    }

    // A part with too many forms for Relax may still have a table that a few of them fit.
    private static double LeastHighRankWork(PreparedPart part) =>
        part.Size.Terms > TermMerger.LargestRank ? 10 * part.Size.ImageWork : RelaxCost.Least(part.Size);

    // Compiling the vector kernels takes longer than a brief solve does without them.
    private static BranchEngine EngineFor(BranchPlan plan, EngineSetup setup) =>
        new(plan, setup.Width ?? (plan.Nanoseconds < 1e6 ? VectorWidth.Scalar : VectorWidths.Widest));

    private static PartPlan Of(ChainPlan plan)
    {
        LevelPlan[] outer = plan.Levels[..^1];
        var outline = new PlanOutline(
            Array.ConvertAll(plan.Levels, level => level.Block), Array.ConvertAll(outer, level => level.Method))
        {
            Axes = plan.IsFirstEdition ? [] : Array.ConvertAll(outer, level => level.OwnAxes),
        };
        return new PartPlan(Describe(plan.Problem, outline, depth => plan.Levels[depth].Forms), plan.Work / 1e9)
        {
            Outline = outline,
            IsGenerated = plan.Layout is not null,
            TriesProof = plan.CanRun,
            CreateEngine = (setup, stop) => new ChainEngine(plan, setup.Width ?? VectorWidths.Widest, stop, setup.Threads),
        };
    }

    private static PartPlan Of(BranchPlan plan, BlockForms[] forms)
    {
        var outline = new PlanOutline(
            [.. Array.ConvertAll(plan.Levels, level => level.Block), plan.Inner],
            Array.ConvertAll(plan.Levels, _ => SolveMethod.Branch))
        {
            OrdersByGain = plan.OrdersByGain,
        };
        return new PartPlan(Describe(plan.Problem, outline, depth => forms[outline.Order[depth]]), plan.Nanoseconds / 1e9)
        {
            Outline = outline,
            CreateEngine = (setup, _) => EngineFor(plan, setup),
        };
    }

    private static PlannedBlock[] Describe(IntegerProblem problem, PlanOutline outline, Func<int, BlockForms> formsAt) =>
        Array.ConvertAll(Indices.Below(outline.Order.Length), depth => Describe(
            problem.Blocks[outline.Order[depth]],
            formsAt(depth).Rank,
            depth < outline.Methods.Length ? outline.Methods[depth] : null));
}
