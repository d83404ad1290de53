using FbpoGen.Images;
using FbpoGen.Methods.Linearizing;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>
/// Plans a part with constraints, which only Linearize and Relax can take. Each member may throw
/// <see cref="OperationCanceledException"/> if the solve is stopped.
/// </summary>
internal static class ConstrainedPlanner
{
    // The spectrum is not worth a look for a part that Linearize is expected to prove in less than this many seconds.
    private const double NotWorthASpectrum = 0.02;

    public static PartPlan Plan(PreparedPart part, SolveMethod method, StopSignal stop)
    {
        if (method == SolveMethod.Relax && new HighRankPlanner(part, stop).Relax() is { } forced)
            return forced;
        PartPlan linearize = Linearize(part, stop);
        bool isSettled = method == SolveMethod.Linearize || linearize.Seconds < NotWorthASpectrum;
        return isSettled ? linearize : Candidates(part, stop).MinBy(plan => plan.Seconds)!;
    }

    public static PartPlan[] Candidates(PreparedPart part, StopSignal stop) =>
        [Linearize(part, stop), .. new HighRankPlanner(part, stop).Candidates()];

    /// <summary>The plan for Linearize, which can run on any part.</summary>
    public static PartPlan Linearize(PreparedPart part, StopSignal stop)
    {
        LiftedImage image = part.Lifted(stop);
        PlannedBlock Describe(int block) =>
            Planner.Describe(part.Problem.Blocks[block], part.Size.Forms[block], SolveMethod.Linearize);
        return new PartPlan(Array.ConvertAll(Indices.Below(image.Blocks), Describe), LinearizeCost.Proof(image) / 1e9)
        {
            Outline = PlanOutline.Linearize,
            Constraints = part.Problem.Constraints.Length,
            CreateEngine = (setup, _) => new LinearizeEngine(new LinearizeModel(image), setup.TakesShortcuts),
        };
    }
}
