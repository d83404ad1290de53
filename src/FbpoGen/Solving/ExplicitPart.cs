using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>One part of an explicit polynomial.</summary>
/// <param name="part">The part.</param>
/// <param name="unit">What a value of 1 is worth in the formulation.</param>
/// <param name="bits">Holds the selection at the part's variables, beside those of other parts.</param>
/// <param name="isFlipped">Whether a variable is 1 where its bit is clear.</param>
/// <param name="name">The name of the polynomial's block.</param>
internal sealed class ExplicitPart(PolynomialPart part, Rational unit, ulong[] bits, bool isFlipped, string name) : IPart
{
    private readonly PolynomialPlanner _planner = new(part, name);
    private readonly bool _anneals = part is { Limits: [], IsQuadratic: true };

    public Rational Unit => unit;

    public Candidate Held
    {
        get
        {
            ulong[] chosen = part.Restrict(bits, isFlipped);
            return new Candidate(part.Evaluate(chosen), [chosen]);
        }

        set => part.Expand(value.Selections[0], bits, isFlipped);
    }

    public BigInteger? NoValue => null;

    public int[] Originals => [0];

    public GuessWork GuessWork => _anneals ? Annealing.WorkFor(part) : FlipSearch.Work;

    public BigInteger IntervalBound(StopSignal stop) => part.Bound;

    public IHeuristic CreateHeuristic(VectorWidth? width, StopSignal stop) =>
        _anneals ? new Annealing(_planner.Image()) : new FlipSearch(part);

    // The method's first node is a better bound than the plain relaxation, but on a large part it takes far longer.
    public IEnumerable<IBound> Bounds(SolveMethod? running, VectorWidth? width) =>
        part is { Size: <= SemidefiniteRoot.MostVariables, IsQuadratic: true }
            ? [new SemidefiniteRoot(part, _planner.Image, HighRankPlanner.KernelsFor(width))]
            : [];

    public bool Confirms(Candidate candidate) =>
        candidate.Selections is [var chosen] && part.Allows(chosen) && part.Evaluate(chosen) == candidate.Value;

    public PartPlan Plan(SolveMethod method, StopSignal stop) => _planner.Plan(method);

    public IEnumerable<PartPlan> Rivals(StopSignal stop) => _planner.Candidates();

    public PartPlan? Follow(PlanOutline outline, byte[] layout, StopSignal stop) => _planner.Follow(outline);

    public void Write(BinaryWriter writer) => Recipe.WriteNumbers(writer, part);
}
