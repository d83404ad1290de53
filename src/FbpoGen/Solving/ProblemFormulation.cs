using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Searching;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>A factorized problem, as one draft for each set of linked blocks.</summary>
internal sealed class ProblemFormulation : IFormulation
{
    private readonly Problem _problem;
    private readonly ChainLayout? _chain;
    private readonly List<HeldDraft> _drafts;

    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    public ProblemFormulation(Problem problem, Assignment? start, ChainLayout? chain)
    {
        (_problem, _chain) = (problem, chain);
        _drafts = problem.Linked.ConvertAll(linked => new Draft(linked, problem.Sense))
            .ConvertAll(draft => new HeldDraft(draft, draft.Nearest(start)));
    }

    public Rational IntervalBound() => Exact.Sum(_drafts, held => held.Draft.IntervalBound());

    public (Rational Constant, IReadOnlyList<IPart> Parts) Split(StopSignal stop)
    {
        List<Presolved> presolved = _drafts.ConvertAll(held => Presolved.Of(held.Draft, stop));
        return (
            Exact.Sum(presolved, next => next.Constant),
            [.. presolved.SelectMany((next, d) => next.Parts.Select(part => new HeldPart(part, _drafts[d].Selections, _chain)))]);
    }

    public Assignment ToAssignment() => new(
        [.. _problem.Linked.SelectMany(linked => linked.Blocks)],
        [.. _drafts.SelectMany(held => held.Draft.Restore(held.Selections))]);

    private sealed record HeldDraft(Draft Draft, ulong[][] Selections);

    private sealed class HeldPart(Part part, ulong[][] selections, ChainLayout? chain) : IPart
    {
        public Rational Unit => part.Unit;

        public Candidate Held
        {
            get => part.Restrict(selections);
            set => part.Expand(value, selections);
        }

        public BigInteger IntervalBound() => part.Problem.IntervalBound();

        public bool Confirms(Candidate candidate) =>
            part.Problem.Allows(candidate.Selections) && part.Problem.Evaluate(candidate.Selections) == candidate.Value;

        public PartPlan Plan(SolveMethod method, StopSignal stop) => Planner.Plan(part.Problem, method, chain, stop);

        public PartPlan? Follow(PlanOutline outline, StopSignal stop) => Planner.Follow(part.Problem, outline, stop);

        public void Write(BinaryWriter writer) => Recipe.WriteNumbers(writer, part.Problem);
    }
}
