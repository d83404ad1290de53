using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics;
using FbpoGen.Heuristics.Components;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// The one part of a <see cref="ComponentModel"/>. It has heuristics and a bound, and no method. Its value is the gain.
/// </summary>
internal sealed class ComponentPart(ComponentModel model, Assignment? start) : IPart
{
    private readonly BigInteger _mostGain = model.MostGain();
    private ComponentSearch? _search;

    public Rational Unit => model.Unit;

    public Candidate Held { get; set; } = start?.BitsOf(model.Blocks) is { } given && model.GainOf(given) is { Sign: > 0 } gain
        ? new Candidate(gain, given)
        : new Candidate(0, model.Empty);

    public BigInteger? NoValue => null;

    public int[] Originals => Indices.Below(model.Blocks.Count);

    public GuessWork GuessWork => new(Least: 1, Ample: 0) { Lasting = ComponentSearch.BuildUpWork(model) };

    public BigInteger IntervalBound(StopSignal stop) =>
        BigInteger.Min(_mostGain, Exact.Floor((model.EmptyError - model.LeastError) / Unit));

    public IHeuristic CreateHeuristic(VectorWidth? width, StopSignal stop) => _search ??= new ComponentSearch(model);

    public IEnumerable<IBound> Bounds(SolveMethod? running, VectorWidth? width) => [new IsolatedSets(model, _mostGain)];

    public bool Confirms(Candidate candidate) => model.GainOf(candidate.Selections) == candidate.Value;

    public PartPlan Plan(SolveMethod method, StopSignal stop) =>
        new([new PlannedBlock { Name = "components", Size = model.Rank, Method = SolveMethod.Branch }], double.MaxValue)
        {
            TriesProof = false,
            Obstacle = $"At rank {model.Rank}, the table's indices have too many patterns to choose from. "
                + "A time limit sets how long the answer is improved.",
        };

    public IEnumerable<PartPlan> Rivals(StopSignal stop) => [];

    public PartPlan? Follow(PlanOutline outline, byte[] layout, StopSignal stop) => null;

    // It has no search to save or to send.
    public void Write(BinaryWriter writer)
    {
    }
}
