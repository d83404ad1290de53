using FbpoGen.Branching;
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
            return new PartPlan([Describe(problem.Blocks[0], 1, null)], 0, false, null);

        var forms = new BlockForms[problem.Blocks.Length];
        for (int block = 0; block < forms.Length; block++)
        {
            stop.ThrowIfSet();
            forms[block] = new BlockForms(problem, block);
        }

        PartPlan? branch = method is not (SolveMethod.Search or SolveMethod.Enumerate) && BranchPlan.For(problem) is { } plan
            ? Of(plan, forms)
            : null;
        if (branch is not null && (method != SolveMethod.Auto || (layout is null && branch.Seconds < NotWorthPlanning)))
            return branch;

        var planner = new ChainPlanner(problem, forms, method);
        PartPlan chain = Of(planner.Best());
        PartPlan best = branch is not null && BranchCaution * branch.Seconds < chain.Seconds ? branch : chain;
        if (layout is null || planner.On(layout) is not { } generated)
            return best;
        double seconds = generated.Work / 1e9 * (layout.IsOptimized ? 1 : DebugSlowdown);
        return seconds <= GeneratedPreference * best.Seconds + Negligible ? Of(generated) : best;
    }

    private static PartPlan Of(ChainPlan plan) => new(
        [.. plan.Levels.Select((level, depth) =>
            Describe(plan.Problem.Blocks[level.Block], level.Forms.Rank, depth == plan.Levels.Length - 1 ? null : level.Method))],
        plan.Work / 1e9,
        plan.Layout is not null,
        (width, stop) => new ChainEngine(plan, width, stop));

    // Compiling the vector kernels takes longer than a brief solve does without them.
    private static PartPlan Of(BranchPlan plan, BlockForms[] forms) => new(
        [
            .. plan.Levels.Select(level => Describe(plan.Problem.Blocks[level.Block], forms[level.Block].Rank, SolveMethod.Branch)),
            Describe(plan.Problem.Blocks[plan.Inner], forms[plan.Inner].Rank, null),
        ],
        plan.Nanoseconds / 1e9,
        false,
        (width, _) => new BranchEngine(plan, plan.Nanoseconds < 1e6 ? VectorWidth.Scalar : width));

    private static PlannedBlock Describe(IntegerBlock block, int rank, SolveMethod? method) =>
        new() { Name = block.Name, Size = block.Size, Rank = Math.Min(rank, block.Size), Method = method };
}
