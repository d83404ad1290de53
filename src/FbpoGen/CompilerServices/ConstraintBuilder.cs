using System.ComponentModel;
using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>Collects the constraints of a problem class. Products are added to a sum, and a comparison then takes that sum.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ConstraintBuilder
{
    private readonly ProblemBuilder _problem;
    private readonly List<Constraint> _comparisons = [];
    private readonly List<Call> _calls = [];
    private readonly List<Term> _sum = [];

    internal ConstraintBuilder(ProblemBuilder problem) => _problem = problem;

    /// <summary>One constraint of the run-time API for each comparison so far.</summary>
    internal IReadOnlyList<Constraint> Comparisons => _comparisons;

    /// <summary>Checks the number of repetitions of a constraint, when a member gives it.</summary>
    public static int Repetitions(string constraint, int count) => ProblemBuilder.Repetitions("Constraint", constraint, count);

    /// <summary>Names the constraint that the next comparisons belong to.</summary>
    public ProblemBuilder Start(string name, int? repetition = null)
    {
        string label = repetition is { } k ? FormattableString.Invariant($"{name}[{k}]") : name;
        _calls.Add(new Call(name, label, _comparisons.Count));
        return _problem.Reading("Constraint", name, repetition);
    }

    /// <summary>Adds a product to the sum.</summary>
    public void Add(Rational coefficient, params NestedSum[] operands) => _sum.AddRange(new Product(coefficient, operands).Expand());

    /// <summary>The sum must be at most the bound.</summary>
    public void AtMost<T>(T? bound)
        where T : struct => Compare(atLeast: null, atMost: Read(bound, side: 1));

    /// <summary>The sum must be at least the bound.</summary>
    public void AtLeast<T>(T? bound)
        where T : struct => Compare(atLeast: Read(bound, side: -1), atMost: null);

    /// <summary>The sum must be less than the bound.</summary>
    public void Below<T>(T? bound)
        where T : struct => Compare(atLeast: null, atMost: Read(bound, side: 1) is { } above ? -NextAbove(-above) : (Rational?)null);

    /// <summary>The sum must be more than the bound.</summary>
    public void Above<T>(T? bound)
        where T : struct => Compare(atLeast: Read(bound, side: -1) is { } below ? NextAbove(below) : (Rational?)null, atMost: null);

    /// <summary>The sum must equal the bound.</summary>
    public void Exactly<T>(T? bound)
        where T : struct
    {
        Rational? exact = Read(bound, side: 0);
        Compare(exact, exact);
    }

    /// <summary>The constraint is false, whatever is chosen.</summary>
    public void Fail() => Compare(atLeast: Rational.One, atMost: null);

    /// <summary>The least slack among the comparisons of each call of a constraint.</summary>
    internal ConstraintSlacks SlacksAt(Assignment assignment)
    {
        var slacks = new ConstraintSlacks.Entry[_calls.Count];
        for (int call = 0; call < slacks.Length; call++)
        {
            (string name, string label, int first) = _calls[call];
            int end = call + 1 < slacks.Length ? _calls[call + 1].First : _comparisons.Count;
            Rational? least = end == first ? (Rational?)null : _comparisons[first..end].Min(next => next.Slack(assignment));
            slacks[call] = new ConstraintSlacks.Entry(name, label, least);
        }

        return new ConstraintSlacks(slacks);
    }

    // Null for an infinity on the side where it bounds nothing: 1 for above, and -1 for below.
    private Rational? Read<T>(T? bound, int side)
        where T : struct
    {
        T given = bound ?? throw new InvalidOperationException(
            $"{_problem.CurrentMember} compares with null. If that means no bound, test for it first, as in 'Budget is null || ...'.");
        bool boundsNothing = side != 0 && Numbers.SignOfInfinity(given) == side;
        return boundsNothing ? (Rational?)null : _problem.Constant(given);
    }

    private void Compare(Rational? atLeast, Rational? atMost)
    {
        if (atLeast is not null || atMost is not null)
            _comparisons.Add(new Constraint(_calls[^1].Label, _sum, atLeast, atMost));
        _sum.Clear();
    }

    // The sum is always a whole number of steps. So it is above a bound exactly when it is at least the next such number.
    private Rational NextAbove(Rational bound)
    {
        static BigInteger StepsIn(Term term) => term.Factors.Aggregate(
            term.Coefficient.Denominator, (steps, next) => steps * Exact.Lcm(next.Weights.Denominator, next.Constant.Denominator));
        BigInteger stepsInOne = _sum.Select(StepsIn).Aggregate(BigInteger.One, Exact.Lcm);
        return Exact.Ratio(Exact.Floor(Exact.Reduce(bound * stepsInOne)) + 1, stepsInOne);
    }

    // The label has the repetition in it. The comparisons run from the first up to those of the next call.
    private readonly record struct Call(string Name, string Label, int First);
}
