using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>The one part of a <see cref="BicliqueModel"/>.</summary>
internal sealed class GraphPart : IPart
{
    private readonly BicliquePart _part;
    private readonly BicliquePlanner _planner;
    private BicliqueGrowth? _growth;

    public GraphPart(BicliqueModel model, Assignment? start)
    {
        (_part, Unit) = (new BicliquePart(model.Graph, model.Least), model.Unit);
        _planner = new BicliquePlanner(_part);
        ulong[][]? given = start?.BitsOf(model.Blocks);
        Held = given is not null && _part.Evaluate(given) is { } value ? new Candidate(value, given) : _part.Empty;
    }

    public Rational Unit { get; }

    public Candidate Held { get; set; }

    public BigInteger? NoValue => _part.NoValue;

    public int[] Originals => [0, 1];

    public GuessWork GuessWork => BicliqueGrowth.Work;

    public BigInteger IntervalBound(StopSignal stop) => _planner.Bound;

    public IHeuristic CreateHeuristic(VectorWidth? width, StopSignal stop) => _growth ??= new BicliqueGrowth(_part);

    public IEnumerable<IBound> Bounds(SolveMethod? running, VectorWidth? width) => [];

    public bool Confirms(Candidate candidate) => _part.Evaluate(candidate.Selections) == candidate.Value;

    public PartPlan Plan(SolveMethod method, StopSignal stop) => _planner.Plan();

    public IEnumerable<PartPlan> Rivals(StopSignal stop) => [];

    public PartPlan? Follow(PlanOutline outline, byte[] layout, StopSignal stop) => null;

    public void Write(BinaryWriter writer) => Recipe.WriteNumbers(writer, _part);
}
