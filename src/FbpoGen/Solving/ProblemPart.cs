using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>One part of a factorized problem.</summary>
/// <param name="part">The part.</param>
/// <param name="selections">Those of its draft, which it shares with the draft's other parts.</param>
/// <param name="chain">The generated chain over its blocks, if there is one.</param>
internal sealed class ProblemPart(Part part, ulong[][] selections, ChainLayout? chain) : IPart
{
    private readonly PreparedPart _prepared = new(part.Problem);

    public ulong[][] DraftSelections => selections;

    public Rational Unit => part.Unit;

    public Candidate Held
    {
        get => part.Restrict(selections);
        set => part.Expand(value, selections);
    }

    public BigInteger? NoValue => part.Problem.NoValue;

    public int[] Originals => Array.ConvertAll(Indices.Below(part.Problem.Blocks.Length), part.Problem.OriginalOf);

    public GuessWork GuessWork =>
        part.Problem.Constraints is [] ? MultiStart.WorkFor(_prepared.Size, part.Problem) : ConstrainedClimb.WorkFor(_prepared.Size);

    public BigInteger IntervalBound(StopSignal stop) => _prepared.IntervalBound(stop);

    public bool Confirms(Candidate candidate) =>
        part.Problem.Allows(candidate.Selections) && part.Problem.Evaluate(candidate.Selections) == candidate.Value;

    public IHeuristic CreateHeuristic(VectorWidth? width, StopSignal stop) => part.Problem.Constraints is []
        ? new MultiStart(_prepared.Image(stop), HighRankPlanner.KernelsFor(width))
        : new ConstrainedClimb(_prepared.Lifted(stop));

    public IEnumerable<IBound> Bounds(SolveMethod? running, VectorWidth? width) => HighRankPlanner.Roots(_prepared, running, width);

    public PartPlan Plan(SolveMethod method, StopSignal stop) => Planner.Plan(_prepared, method, chain, stop);

    public IEnumerable<PartPlan> Rivals(StopSignal stop) => Planner.Rivals(_prepared, stop);

    public PartPlan? Follow(PlanOutline outline, byte[] layout, StopSignal stop) => Planner.Follow(_prepared, outline, layout, stop);

    public void Write(BinaryWriter writer) => Recipe.WriteNumbers(writer, part.Problem);
}
