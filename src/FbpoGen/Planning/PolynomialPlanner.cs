using FbpoGen.Images;
using FbpoGen.Methods.Exhaustive;
using FbpoGen.Methods.Semidefinite;
using FbpoGen.Modeling;
using FbpoGen.Presolve;

namespace FbpoGen.Planning;

/// <summary>Picks the engine for a part of an explicit polynomial.</summary>
/// <param name="part">The part.</param>
/// <param name="name">The name of the polynomial's block.</param>
internal sealed class PolynomialPlanner(PolynomialPart part, string name)
{
    private CouplingImage? _image;

    /// <summary>The image of a quadratic part, which is made once for all that use it.</summary>
    public CouplingImage Image() => _image ??= new CouplingImage(part);

    public PartPlan Plan(SolveMethod method)
    {
        PartPlan walk = Exhaustive();
        bool isWalkSettled = method == SolveMethod.Exhaustive || walk.Seconds <= SemidefiniteEngine.LeastSeconds;
        if (method == SolveMethod.Semidefinite)
            return Semidefinite() ?? walk;
        return !isWalkSettled && Semidefinite() is { } other && other.Seconds < walk.Seconds ? other : walk;
    }

    /// <summary>The plan of each engine that can run.</summary>
    public IEnumerable<PartPlan> Candidates() =>
        new[] { Exhaustive(), Semidefinite() }.OfType<PartPlan>().Where(plan => plan.TriesProof);

    /// <summary>The plan with this outline. Null when there is none.</summary>
    public PartPlan? Follow(PlanOutline outline) => Candidates().FirstOrDefault(plan => plan.Outline.SameAs(outline));

    private PartPlan Exhaustive()
    {
        var engine = PolynomialEngine.For(part);
        return new PartPlan(Describe(SolveMethod.Exhaustive), engine.EstimatedSeconds)
        {
            CreateEngine = (_, _) => engine,
            TriesProof = double.IsFinite(engine.EstimatedSeconds),
        };
    }

    private PartPlan? Semidefinite() => SemidefiniteEngine.CanRun(part)
        ? new PartPlan(Describe(SolveMethod.Semidefinite), SemidefiniteEngine.EstimatedSeconds(part))
        {
            Outline = PlanOutline.Semidefinite,
            CreateEngine = (setup, _) => new SemidefiniteEngine(Image(), HighRankPlanner.KernelsFor(setup.Width)),
        }
        : null;

    private PlannedBlock[] Describe(SolveMethod method) =>
        [new() { Name = name, Size = part.Size, Rank = part.Size, Method = method }];
}
