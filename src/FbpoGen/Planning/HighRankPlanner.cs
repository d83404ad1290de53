using FbpoGen.Bounds;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Methods;
using FbpoGen.Methods.Linearizing;
using FbpoGen.Methods.Picking;
using FbpoGen.Methods.Relaxing;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Planning;

/// <summary>
/// Plans Relax and Pick, whose work depends on the spectrum and hardly on the rank. Each member may throw
/// <see cref="OperationCanceledException"/> if the solve is stopped.
/// </summary>
internal sealed class HighRankPlanner(PreparedPart part, StopSignal stop)
{
    // Past so many places, Pick's bound is too loose to be of use.
    private const int MostPlaces = 64;

    // Past these, Relax and Pick run only when they are asked for. Their work grows several times over with each block.
    private const int HighestDegree = 12, MostNestedBlocks = 5;

    private const int MostConstraints = 256;

    // Most cores of a search are far below the best value, and end at about this share of the work that their optimum would take.
    private const double CutShort = 0.2;

    private Spectrum? _spectrum;

    private IntegerProblem Problem => part.Problem;

    private Spectrum Spectrum => _spectrum ??= Spectrum.Of(part.Fitted(stop), KernelsFor(null), stop);

    public static MatrixKernels KernelsFor(VectorWidth? width) => MatrixKernels.For(width ?? VectorWidths.Widest);

    /// <summary>The roots of the two methods, where they can run, but for Pick's if its own search will give that.</summary>
    public static IEnumerable<IBound> Roots(PreparedPart part, SolveMethod? running, VectorWidth? width)
    {
        IntegerProblem problem = part.Problem;
        PickedBlock? block = running == SolveMethod.Pick ? null : Pickable(problem).FirstOrDefault(next => next.LeavesLinear);
        if (block is not null && problem.Blocks[block.Index].Limits is not null)
        {
            double work = PickCost.Root(part.Size, block, problem);
            yield return new PickRoot(stop => PickEngineFor(part, block, width, stop), work, part.IntervalBound(StopSignal.Never));
        }

        // The root is not split along any direction, so it needs none.
        RelaxModel ModelFor(StopSignal stop) => new(part.Fitted(stop), new RelaxLayout(part.Fits(stop), []), KernelsFor(width), stop);
        if (SuitsRelax(problem) && RelaxCost.CanRun(part.Size) && part.Size.Degree <= HighestDegree)
            yield return new RelaxRoot(ModelFor, part.Size.ImageWork + RelaxRoot.Passes * (double)RelaxCost.Pass(part.Size));
    }

    /// <summary>Null when the part has too many forms, or does not suit it.</summary>
    public PartPlan? Relax()
    {
        if (!SuitsRelax(Problem))
            return null;
        SpinImage fitted = part.Fitted(stop);
        return RelaxCost.CanRun(part.Size) ? RelaxOn(fitted, new RelaxLayout(part.Fits(stop), Spectrum.Directions), Spectrum) : null;
    }

    /// <summary>The plan for Relax with a saved layout. Null when that is not one for this part.</summary>
    public PartPlan? Relax(byte[] saved)
    {
        try
        {
            RelaxLayout layout = Wire.FromBytes(saved, RelaxLayout.Read);
            if (!SuitsRelax(Problem) || (Problem.Constraints is not [] && layout.Fits is not []))
                return null;
            SpinImage fitted = TableFit.Apply(part.Image(stop), layout.Fits, stop);
            bool canRun = RelaxCost.CanRun(PartSize.Of(fitted)) && layout.Suits(fitted);
            return canRun ? RelaxOn(fitted, layout, Spectrum.Of(fitted, KernelsFor(null), stop)) : null;
        }
        catch (Exception error) when (Wire.IsBadData(error))
        {
            return null;
        }
    }

    /// <summary>The plan for Pick on the block with the fewest places. Null when every block has too many.</summary>
    public PartPlan? Pick() => Pickable(Problem).FirstOrDefault() is { } block ? Pick(block) : null;

    /// <summary>The plans that are worth weighing when no method is asked for.</summary>
    public PartPlan[] Candidates()
    {
        // Without limits, Pick only lists a small block's subsets, which Branch and Enumerate do far more quickly.
        PickedBlock? block = Pickable(Problem).FirstOrDefault(next => Problem.Blocks[next.Index].Limits is not null);
        bool mayPick = block is not null && (block.LeavesLinear || Problem.Blocks.Length <= MostNestedBlocks);
        PartPlan?[] plans = [part.Size.Degree <= HighestDegree ? Relax() : null, mayPick ? Pick(block!) : null];
        return [.. plans.OfType<PartPlan>()];
    }

    public PartPlan Pick(PickedBlock block)
    {
        double bounds = PickCost.Bounds(block, Spectrum.Competing(2)), work;
        PlannedBlock[] others;
        if (block.LeavesLinear)
        {
            work = PickCost.Root(part.Size, block, Problem) + bounds * PickCost.Bound(part.Size, block, Problem);
            others = [.. Indices.Below(Problem.Originals).Where(j => j != block.Index).Select(j => Describe(j, part.Size, null))];
        }
        else
        {
            PartPlan[] rest = CoreSolver.Plans(NestedRest.Typical(Problem, block), stop);
            work = bounds * (CoreSolver.Overhead(Problem) + CutShort * 1e9 * rest.Sum(plan => plan.Seconds));
            others = [.. rest.SelectMany(plan => plan.Blocks)];
        }

        return new PartPlan([Describe(block.Index, part.Size, SolveMethod.Pick), .. others], Math.Min(1e300, work) / 1e9)
        {
            Outline = new PlanOutline([block.Index], [SolveMethod.Pick]),
            CreateEngine = (setup, signal) => PickEngineFor(part, block, setup.Width, signal),
        };
    }

    // Each constraint adds a form or more, and one with products a matrix of its own.
    private static bool SuitsRelax(IntegerProblem problem) => problem.Constraints is []
        || (problem.Terms.Any(term => term.Degree > 1) && problem.Constraints.Sum(next => next.IsLinear ? 1 : 8) <= MostConstraints);

    // The blocks whose rest is read off come first, and then those with the fewest places. Pick takes no constraints.
    private static IEnumerable<PickedBlock> Pickable(IntegerProblem problem) => Indices.Below(problem.Originals)
        .Where(j => problem.Constraints is [] && PickedBlock.PlacesOf(problem.Blocks[j]) <= MostPlaces)
        .Select(j => new PickedBlock(problem, j))
        .OrderBy(block => !block.LeavesLinear)
        .ThenBy(block => block.Places);

    private static PickEngine PickEngineFor(PreparedPart part, PickedBlock block, VectorWidth? width, StopSignal stop) =>
        new(part.Image(stop), part.Fitted(stop), block, KernelsFor(width), new CoreSolver(width, mayNest: true), stop);

    private PartPlan RelaxOn(SpinImage fitted, RelaxLayout layout, Spectrum spectrum)
    {
        PlannedBlock[] blocks =
            Array.ConvertAll(Indices.Below(Problem.Originals), j => Describe(j, PartSize.Of(fitted), SolveMethod.Relax));
        return new PartPlan(blocks, RelaxCost.Proof(fitted, spectrum) / 1e9)
        {
            Outline = PlanOutline.Relax,
            Constraints = Problem.Constraints.Length,
            CreateEngine =
                (setup, signal) => RelaxEngineFor(new RelaxModel(fitted, layout, KernelsFor(setup.Width), signal), setup, signal),
        };
    }

    private RelaxEngine RelaxEngineFor(RelaxModel model, EngineSetup setup, StopSignal signal)
    {
        LiftedImage? lifted = Problem.Constraints is [] ? null : part.Lifted(signal);
        ICoreSolver cores = lifted is null
            ? new CoreSolver(setup.Width, mayNest: false)
            : new LinearizedCores(new Lazy<LinearizeModel>(() => new LinearizeModel(lifted)));
        return new RelaxEngine(model, setup.TakesShortcuts ? cores : null, lifted);
    }

    private PlannedBlock Describe(int block, PartSize size, SolveMethod? method)
    {
        int rank = Problem.Constraints is [] ? Math.Min(size.Forms[block], part.Forms(stop)[block].Rank) : size.Forms[block];
        return Planner.Describe(Problem.Blocks[block], rank, method);
    }
}
