using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>An immutable problem whose structure is data: maximize or minimize a sum of terms over some blocks.</summary>
public sealed partial class Problem : IModel
{
    private readonly IReadOnlyList<Constraint> _constraints = [];
    private readonly IReadOnlyList<Term>? _denominator;

    /// <summary>Creates a problem.</summary>
    /// <exception cref="ArgumentException">
    /// Two blocks share a name, a factor is on a block that is not listed, a square has the wrong sign for the sense, or the
    /// terms link more than 256 blocks together.
    /// </exception>
    public Problem(IEnumerable<Block> blocks, IEnumerable<Term> terms, Sense sense = Sense.Maximize)
    {
        (Blocks, Terms, Sense) = (Arguments.Copy(blocks), Arguments.Copy(terms), Arguments.Defined(sense));
        HashSet<string> names = new(StringComparer.Ordinal);
        foreach (Block block in Blocks)
        {
            if (!names.Add(block.Name))
                throw new ArgumentException($"Two blocks are named '{block.Name}'.");
        }

        CheckBlocksOf(Terms);
        foreach (Term term in Terms)
        {
            if (term.SquareFault(sense) is { } fault)
                throw new ArgumentException(fault);
        }

        Linked = LinkedBlocks.Split(Blocks, Terms, []);
    }

    /// <summary>The blocks of variables.</summary>
    public IReadOnlyList<Block> Blocks { get; }

    /// <summary>The terms, whose sum is the objective.</summary>
    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Whether the objective is maximized or minimized.</summary>
    public Sense Sense { get; }

    /// <summary>What a selection must meet, beside its blocks' limits. One that only counts is solved as a count limit.</summary>
    public IReadOnlyList<Constraint> Constraints
    {
        get => _constraints;
        init
        {
            _constraints = Arguments.Copy(value, nameof(Constraints));
            if (_constraints.Count == 0)
                return;
            CheckBlocksOf(_constraints.SelectMany(constraint => constraint.Terms));
            Linked = LinkedBlocks.Split(Blocks, Terms, _constraints);
        }
    }

    /// <summary>
    /// Unless null, the objective is the sum of <see cref="Terms"/> divided by the sum of these. That must be positive on every
    /// valid selection, and have no square.
    /// </summary>
    public IReadOnlyList<Term>? Denominator
    {
        get => _denominator;
        init
        {
            _denominator = value is null ? null : Arguments.Copy(value, nameof(Denominator));
            if (_denominator is null)
                return;
            CheckBlocksOf(_denominator);
            if (_denominator.Select(term => term.DivisorFault).FirstOrDefault(fault => fault is not null) is { } first)
                throw new ArgumentException(first);
        }
    }

    IReadOnlyList<IConstraint> ISolvable.Constraints => _constraints;

    internal List<LinkedBlocks> Linked { get; private init; }

    /// <summary>The objective's exact value, in lowest terms. Limits are not checked: see <see cref="FindViolation"/>.</summary>
    /// <exception cref="DivideByZeroException">The denominator is zero at this assignment.</exception>
    public Rational Evaluate(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Exact.Reduce(Exact.Sum(Terms, term => term.Evaluate(assignment)) / Divisor(assignment));
    }

    /// <summary>
    /// Describes the first limit, required item, forbidden item or constraint that an assignment breaks. Null when it is valid.
    /// </summary>
    public string? FindViolation(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Blocks.Select(block => Violations.Find(block, assignment.BitsOf(block))).FirstOrDefault(fault => fault is not null)
            ?? ConstraintChecks.FindViolation(_constraints, assignment);
    }

    /// <summary>The denominator's value, or 1 if there is none.</summary>
    /// <exception cref="DivideByZeroException">It is zero.</exception>
    internal Rational Divisor(Assignment assignment)
    {
        Rational divisor = _denominator is null ? Rational.One : Exact.Sum(_denominator, term => term.Evaluate(assignment));
        return divisor.IsZero ? throw new DivideByZeroException("The denominator is zero at this assignment.") : divisor;
    }

    /// <summary>What each term adds to the objective.</summary>
    internal IEnumerable<Rational> SharesAt(Assignment assignment)
    {
        Rational divisor = Divisor(assignment);
        return Terms.Select(term => term.Evaluate(assignment) / divisor);
    }

    private void CheckBlocksOf(IEnumerable<Term> terms)
    {
        HashSet<Block> own = [.. Blocks];
        foreach (Term term in terms)
        {
            if (term.Factors.FirstOrDefault(factor => !own.Contains(factor.Block)) is { } stray)
                throw new ArgumentException($"A factor is on block '{stray.Block.Name}', which is not one of the problem's.");
        }
    }
}
