using FbpoGen.Applications.Polynomials;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>An immutable objective that is given monomial by monomial, over one block of 0/1 variables.</summary>
public sealed class Polynomial
{
    /// <summary>Creates a polynomial. The block's limits, required items and forbidden items apply.</summary>
    public Polynomial(Block variables, IEnumerable<Monomial> monomials, Sense sense = Sense.Maximize)
        : this(variables, monomials, sense, [])
    {
    }

    internal Polynomial(Block variables, IEnumerable<Monomial> monomials, Sense sense, IEnumerable<SetLimit> limits)
    {
        ArgumentNullException.ThrowIfNull(variables);
        ArgumentNullException.ThrowIfNull(monomials);
        if (variables.Domain != Domain.Binary)
            throw new ArgumentException($"Block '{variables.Name}' must be binary. For a spin s, write 2x − 1.");
        if (!Enum.IsDefined(sense))
            throw new ArgumentOutOfRangeException(nameof(sense), sense, "There is no such sense.");
        (Variables, Sense, Monomials) = (variables, sense, Collect(monomials, variables));
        Limits = new LimitTree(variables, [.. SetLimit.Of(variables, first: 0), .. limits]);
    }

    /// <summary>The variables.</summary>
    public Block Variables { get; }

    /// <summary>The monomials, with like ones added up and zero ones left out.</summary>
    public IReadOnlyList<Monomial> Monomials { get; }

    /// <summary>Whether the objective is maximized or minimized.</summary>
    public Sense Sense { get; }

    internal LimitTree Limits { get; }

    /// <summary>Multiplies out a problem's terms. Its blocks' variables follow one another, and a spin s becomes 2x − 1.</summary>
    public static Polynomial Expand(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Expansion.Of(problem);
    }

    /// <summary>
    /// A factorized problem with the same optimum. When the variables fall into a few sides with no product inside any, the
    /// blocks are those sides. Otherwise they are copies of the variables, which a penalty holds together.
    /// </summary>
    /// <exception cref="InfeasibleException">No selection meets the limits.</exception>
    public Problem ToProblem() => FactorizedPolynomial.Of(this).Problem;

    /// <summary>Finds the optimum. A time limit or a cancellation returns the best so far, with a proved bound.</summary>
    /// <exception cref="InfeasibleException">No selection meets the limits.</exception>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        SolveFrom(start: null, options, cancellationToken);

    /// <summary>Plans, without solving.</summary>
    /// <exception cref="InfeasibleException">No selection meets the limits.</exception>
    public SolvePlan Explain(SolveOptions? options = null) => Route(options ?? new SolveOptions()).Plan();

    /// <summary>The exact value, in lowest terms. Limits are not checked.</summary>
    public Rational Evaluate(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        ulong[] chosen = assignment.BitsOf(Variables);
        return Monomials
            .Where(monomial => Array.TrueForAll(monomial.Indices, k => Bits.Get(chosen, k)))
            .Aggregate(Rational.Zero, (sum, monomial) => Exact.Reduce(sum + monomial.Coefficient));
    }

    internal Solution SolveFrom(Assignment? start, SolveOptions? options, CancellationToken cancellationToken)
    {
        var clock = new SolveClock(options, cancellationToken);
        Outcome outcome = Route(clock.Options).Solve(start?.BitsOf(Variables), clock);
        var assignment = new Assignment([Variables], outcome.Chosen);
        return new Solution(assignment, Evaluate(assignment), outcome.Bound, outcome.StopReason,
            outcome.Statistics with { Elapsed = clock.Elapsed });
    }

    private static List<Monomial> Collect(IEnumerable<Monomial> monomials, Block variables)
    {
        Dictionary<int[], int> places = new(IndexListComparer.Instance);
        List<Monomial> sums = [];
        foreach (Monomial monomial in monomials)
        {
            if (monomial.Indices is [< 0, ..] || (monomial.Indices is [.., int last] && last >= variables.Size))
                throw new ArgumentException(
                    $"Block '{variables.Name}' has {variables.Size} variables, "
                    + $"but a monomial has ({string.Join(", ", monomial.Indices)}).");
            if (places.TryGetValue(monomial.Indices, out int place))
            {
                sums[place] = new Monomial(sums[place].Coefficient + monomial.Coefficient, monomial.Indices);
                continue;
            }

            places[monomial.Indices] = sums.Count;
            sums.Add(monomial);
        }

        return sums.FindAll(monomial => !monomial.Coefficient.IsZero);
    }

    private (Func<SolvePlan> Plan, Func<ulong[]?, SolveClock, Outcome> Solve) Route(SolveOptions options)
    {
        const double QuickSeconds = 0.2;
        if (options.Method is not (SolveMethod.Auto or SolveMethod.Exhaustive))
        {
            FactorizedPolynomial asked = FactorizedPolynomial.Of(this);
            return (() => asked.Problem.Explain(options), asked.Solve);
        }

        // Copies are never the quicker way: their penalty has full rank, and defeats every bound.
        var direct = new ExhaustiveSolver(this);
        return options.Method == SolveMethod.Auto
            && direct.Plan.EstimatedSeconds > QuickSeconds
            && FactorizedPolynomial.BySides(this) is { } sides
            && sides.Problem.Explain(options) is var plan
            && plan.EstimatedSeconds < direct.Plan.EstimatedSeconds
                ? (() => plan, sides.Solve)
                : (() => direct.Plan, direct.Solve);
    }
}
