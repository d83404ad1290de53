using FbpoGen.Modeling.Polynomials;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>An immutable objective that is given monomial by monomial, over one block of 0/1 variables.</summary>
public sealed partial class Polynomial : IModel
{
    /// <summary>Creates a polynomial. The block's limits, required items and forbidden items apply.</summary>
    public Polynomial(Block variables, IEnumerable<Monomial> monomials, Sense sense = Sense.Maximize)
        : this(variables, monomials, sense, [])
    {
    }

    internal Polynomial(
        Block variables, IEnumerable<Monomial> monomials, Sense sense, IReadOnlyList<PolynomialConstraint> constraints)
    {
        ArgumentNullException.ThrowIfNull(variables);
        ArgumentNullException.ThrowIfNull(monomials);
        if (variables.Domain != Domain.Binary)
            throw new ArgumentException($"Block '{variables.Name}' must be binary. For a spin s, write 2x − 1.");
        (Variables, Sense) = (variables, Arguments.Defined(sense));
        Monomials = Collect(monomials, variables).AsReadOnly();
        Constraints = constraints;

        // Counts are limits, unless their sets cross.
        SetLimit?[] counts = [.. constraints.Select(constraint => constraint.AsCount())];
        SetLimit[] own = [.. SetLimit.Of(variables, first: 0)];
        var tree = LimitTree.Of(variables, [.. own, .. counts.OfType<SetLimit>()]);
        Limits = tree ?? LimitTree.Of(variables, own)!;
        BeyondLimits = [.. constraints.Where((_, index) => tree is null || counts[index] is null)];
    }

    /// <summary>The variables.</summary>
    public Block Variables { get; }

    /// <summary>The monomials, with like ones added up and zero ones left out.</summary>
    public IReadOnlyList<Monomial> Monomials { get; }

    /// <summary>Whether the objective is maximized or minimized.</summary>
    public Sense Sense { get; }

    IReadOnlyList<Block> ISolvable.Blocks => [Variables];

    IReadOnlyList<IConstraint> ISolvable.Constraints => Constraints;

    internal IReadOnlyList<PolynomialConstraint> Constraints { get; }

    /// <summary>The block's own limits, and the constraints that count.</summary>
    internal LimitTree Limits { get; }

    /// <summary>The constraints that are not among the <see cref="Limits"/>.</summary>
    internal IReadOnlyList<PolynomialConstraint> BeyondLimits { get; }

    /// <summary>
    /// Multiplies out a problem's terms and constraints. Its blocks' variables follow one another, and a spin s becomes 2x − 1.
    /// </summary>
    /// <exception cref="ArgumentException">The objective is a ratio, or has too many products.</exception>
    public static Polynomial Expand(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Expansion.Of(problem);
    }

    /// <summary>
    /// A factorized problem with the same optimum. When the variables fall into a few sides with no product inside any, the
    /// blocks are those sides. Otherwise they are copies of the variables, which a penalty or constraints hold together.
    /// </summary>
    /// <exception cref="InfeasibleException">No selection meets the limits.</exception>
    public Problem ToProblem() => FactorizedPolynomial.Of(this).Problem;

    /// <inheritdoc cref="Problem.Evaluate"/>
    public Rational Evaluate(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Monomial.Sum(Monomials, assignment.BitsOf(Variables));
    }

    /// <inheritdoc cref="Problem.FindViolation"/>
    public string? FindViolation(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Limits.FindViolation(assignment.BitsOf(Variables)) ?? ConstraintChecks.FindViolation(BeyondLimits, assignment);
    }

    IModel IModel.On(IReadOnlyList<Block> blocks) => new Polynomial(blocks[0], Monomials, Sense, Constraints);

    IModel IModel.WithRulesOnly(IReadOnlyList<Block> blocks, IEnumerable<IConstraint> constraints) =>
        new Polynomial(blocks[0], [], Sense, [.. constraints.Cast<PolynomialConstraint>()]);

    /// <summary>Adds up like monomials, and leaves out those that are zero.</summary>
    internal static List<Monomial> Collect(IEnumerable<Monomial> monomials, Block variables)
    {
        Dictionary<int[], int> places = new(IndexListComparer.Instance);
        List<Monomial> sums = [];
        foreach (Monomial monomial in monomials)
        {
            ArgumentNullException.ThrowIfNull(monomial, nameof(monomials));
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
}
