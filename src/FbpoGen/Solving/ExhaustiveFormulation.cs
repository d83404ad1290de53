using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>An explicit polynomial as it stands, with a part for each set of linked variables.</summary>
internal sealed class ExhaustiveFormulation : IFormulation
{
    private readonly Block _variables;
    private readonly ulong[] _chosen;
    private readonly Rational _constant;
    private readonly List<IPart> _parts;

    /// <exception cref="InfeasibleException">No selection meets the limits.</exception>
    public ExhaustiveFormulation(Polynomial polynomial, Assignment? start)
    {
        _variables = polynomial.Variables;
        ulong[] valid = polynomial.Limits.FindValid();
        _chosen = start is not null && polynomial.FindViolation(start) is null ? [.. start.BitsOf(_variables)] : valid;

        int sign = polynomial.Sense == Sense.Maximize ? 1 : -1;
        BigInteger scale = polynomial.Monomials.Select(monomial => monomial.Coefficient.Denominator).Distinct()
            .Aggregate(BigInteger.One, Exact.Lcm);
        _constant = sign * (polynomial.Monomials.FirstOrDefault(monomial => monomial.Indices is [])?.Coefficient ?? Rational.Zero);
        _parts = PolynomialPart.Split(polynomial, sign * scale)
            .ConvertAll<IPart>(part => new HeldPart(part, new Rational(1, scale), _chosen, _variables.Name));
    }

    public Rational IntervalBound() =>
        Exact.Reduce(_constant + Exact.Sum(_parts, part => part.Unit * part.IntervalBound(StopSignal.Never)));

    public (Rational Constant, IReadOnlyList<IPart> Parts) Split(bool isFirstEdition, StopSignal stop) => (_constant, _parts);

    public void WriteSplit(BinaryWriter writer)
    {
        writer.WriteRatio(_constant);
        writer.WriteList(_parts, (to, part) =>
        {
            to.WriteRatio(part.Unit);
            part.Write(to);
        });
    }

    // A polynomial's monomials are in one normal form, so the same one always has the same parts.
    public (Rational Constant, IReadOnlyList<IPart> Parts)? ReadSplit(byte[] saved, StopSignal stop) => null;

    public void Improve(IEnumerable<IPart>? parts, VectorWidth? width, StopSignal stop)
    {
        foreach (IPart part in (parts ?? _parts).TakeWhile(_ => !stop.IsSet))
            part.Held = part.CreateHeuristic(width, stop).Improve(part.Held, work: 0, stop);
    }

    public Assignment ToAssignment() => new([_variables], [[.. _chosen]]);

    private sealed class HeldPart(PolynomialPart part, Rational unit, ulong[] whole, string name) : IPart
    {
        public Rational Unit => unit;

        public Candidate Held
        {
            get
            {
                ulong[] chosen = Bits.Empty(part.Size);
                foreach (int k in Enumerable.Range(0, part.Size).Where(k => Bits.Get(whole, part.Variables[k])))
                    Bits.Set(chosen, k);
                return new Candidate(part.Evaluate(chosen), [chosen]);
            }

            set
            {
                Array.ForEach(part.Variables, variable => Bits.Clear(whole, variable));
                foreach (int k in Bits.Members(value.Selections[0]))
                    Bits.Set(whole, part.Variables[k]);
            }
        }

        public BigInteger? NoValue => null;

        public int[] Originals => [0];

        public GuessWork GuessWork => FlipSearch.Work;

        public BigInteger IntervalBound(StopSignal stop) => part.Bound;

        public IHeuristic CreateHeuristic(VectorWidth? width, StopSignal stop) => new FlipSearch(part);

        public IEnumerable<IBound> Bounds(SolveMethod? running, VectorWidth? width) => [];

        public bool Confirms(Candidate candidate) =>
            candidate.Selections is [var chosen] && part.Allows(chosen) && part.Evaluate(chosen) == candidate.Value;

        public PartPlan Plan(SolveMethod method, StopSignal stop) => Planner.Plan(part, name);

        public IEnumerable<PartPlan> Rivals(StopSignal stop) => [];

        public PartPlan? Follow(PlanOutline outline, byte[] layout, StopSignal stop) => null;

        public void Write(BinaryWriter writer) => Recipe.WriteNumbers(writer, part);
    }
}
