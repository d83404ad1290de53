using FbpoGen.Branching;
using FbpoGen.Exhaustive;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Searching;

namespace FbpoGen.Planning;

/// <summary>Picks the engine for a part.</summary>
internal static class Planner
{
    // A generated chain runs unless another plan is this many times cheaper, and by more than this many seconds.
    private const double GeneratedPreference = 3, Negligible = 0.02, DebugSlowdown = 30;

    // Branch's time varies more from one instance to the next than the search's, so it must look this much cheaper.
    private const double BranchCaution = 1.5;

    // Branch is taken unseen when it needs less than this many seconds, which weighing the orders of a chain can take.
    private const double NotWorthPlanning = 2e-4;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static PartPlan Plan(IntegerProblem problem, SolveMethod method, ChainLayout? layout, StopSignal stop)
    {
        if (problem.Blocks.Length == 1)
            return new PartPlan([Describe(problem.Blocks[0], 1, null)], 0) { ReadOff = () => LoneBlock.Solve(problem) };

        BlockForms[] forms = FormsOf(problem, stop);
        PartPlan? Branch() => BranchPlan.For(problem) is { } plan ? Of(plan, forms) : null;
        bool isChainForced = method is SolveMethod.Search or SolveMethod.Enumerate;
        PartPlan? branch = isChainForced ? null : Branch();
        if (branch is not null && (method != SolveMethod.Auto || (layout is null && branch.Seconds < NotWorthPlanning)))
            return branch;

        var planner = new ChainPlanner(problem, forms, method);
        PartPlan chain = Of(planner.Best());
        if (!chain.TriesProof)
            return (isChainForced ? Branch() : branch) ?? chain;
        PartPlan best = branch is not null && BranchCaution * branch.Seconds < chain.Seconds ? branch : chain;
        if (layout is null || planner.On(layout) is not { CanRun: true } generated)
            return best;
        double seconds = generated.Work / 1e9 * (layout.IsOptimized ? 1 : DebugSlowdown);
        return seconds <= GeneratedPreference * best.Seconds + Negligible ? Of(generated) : best;
    }

    /// <summary>The plan that makes the outline's choices. Null when they are not possible for this part.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static PartPlan? Follow(IntegerProblem problem, PlanOutline outline, StopSignal stop)
    {
        if (outline.Methods.Length == 0 || outline.Methods.Length != problem.Blocks.Length - 1
            || !outline.Order.Order().SequenceEqual(Indices.Below(problem.Blocks.Length)))
        {
            return null;
        }

        BlockForms[] forms = FormsOf(problem, stop);
        if (Array.TrueForAll(outline.Methods, method => method == SolveMethod.Branch))
            return BranchPlan.For(problem, outline.Order) is { } branch ? Of(branch, forms) : null;
        return new ChainPlanner(problem, forms, SolveMethod.Auto).Follow(outline) is { } chain ? Of(chain) : null;
    }

    public static PartPlan Plan(PolynomialPart part, string name)
    {
        var engine = PolynomialEngine.For(part);
        PlannedBlock block = new() { Name = name, Size = part.Size, Rank = part.Size, Method = SolveMethod.Exhaustive };
        return new PartPlan([block], engine.EstimatedSeconds)
        {
            CreateEngine = (_, _) => engine,
            TriesProof = double.IsFinite(engine.EstimatedSeconds),
        };
    }

    private static BlockForms[] FormsOf(IntegerProblem problem, StopSignal stop)
    {
        var forms = new BlockForms[problem.Blocks.Length];
        for (int block = 0; block < forms.Length; block++)
        {
            stop.ThrowIfSet();
            forms[block] = new BlockForms(problem, block);
        }

        return forms;
    }

    private static PartPlan Of(ChainPlan plan)
    {
        var outline = new PlanOutline(
            Array.ConvertAll(plan.Levels, level => level.Block), Array.ConvertAll(plan.Levels[..^1], level => level.Method));
        return new PartPlan(Describe(plan.Problem, outline, depth => plan.Levels[depth].Forms), plan.Work / 1e9)
        {
            Outline = outline,
            IsGenerated = plan.Layout is not null,
            TriesProof = plan.CanRun,
            CreateEngine = (width, stop) => new ChainEngine(plan, width ?? VectorWidths.Widest, stop),
        };
    }

    private static PartPlan Of(BranchPlan plan, BlockForms[] forms)
    {
        var outline = new PlanOutline(
            [.. Array.ConvertAll(plan.Levels, level => level.Block), plan.Inner],
            Array.ConvertAll(plan.Levels, _ => SolveMethod.Branch));
        return new PartPlan(Describe(plan.Problem, outline, depth => forms[outline.Order[depth]]), plan.Nanoseconds / 1e9)
        {
            Outline = outline,

            // Compiling the vector kernels takes longer than a brief solve does without them.
            CreateEngine = (width, _) =>
                new BranchEngine(plan, width ?? (plan.Nanoseconds < 1e6 ? VectorWidth.Scalar : VectorWidths.Widest)),
        };
    }

    private static PlannedBlock[] Describe(IntegerProblem problem, PlanOutline outline, Func<int, BlockForms> formsAt) =>
        Array.ConvertAll(Indices.Below(outline.Order.Length), depth => Describe(
            problem.Blocks[outline.Order[depth]],
            formsAt(depth).Rank,
            depth < outline.Methods.Length ? outline.Methods[depth] : null));

    private static PlannedBlock Describe(IntegerBlock block, int rank, SolveMethod? method) =>
        new() { Name = block.Name, Size = block.Size, Rank = Math.Min(rank, block.Size), Method = method };
}
