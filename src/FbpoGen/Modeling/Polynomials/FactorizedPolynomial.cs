using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>An explicit polynomial as a factorized problem, with the way back.</summary>
internal sealed class FactorizedPolynomial
{
    private const int MostVariables = 1_000_000;

    private readonly Polynomial _polynomial;
    private readonly Placement _placement;

    private FactorizedPolynomial(Polynomial polynomial, Placement placement, Problem problem) =>
        (_polynomial, _placement, Problem) = (polynomial, placement, problem);

    public Problem Problem { get; }

    public static FactorizedPolynomial Of(Polynomial polynomial)
    {
        bool hasOnlyLimits = polynomial.BeyondLimits is [];
        return (hasOnlyLimits ? BySides(polynomial) ?? ByCopies(polynomial) : null) ?? WithConstraints(polynomial)
            ?? throw new UnsuitableInputException(hasOnlyLimits
                ? "The polynomial is too large for a factorized form. The exhaustive method takes it as it is."
                : "The polynomial and its constraints are too large for a factorized form. "
                    + "A general solver, such as SCIP, may do better.");
    }

    /// <summary>The form without copies, for a polynomial whose constraints are all limits.</summary>
    public static FactorizedPolynomial? BySides(Polynomial polynomial) =>
        polynomial.Variables.Size <= MostVariables && Sides.Find(polynomial, DegreeOf(polynomial)) is { } sides
            && Place(polynomial, sides) is { } placement
            ? Build(polynomial, placement, polynomial.Monomials.Select(monomial =>
                new PlacedProduct(monomial.Coefficient, Array.ConvertAll(monomial.Indices, k => placement[k, 0]))))
            : null;

    /// <summary>The problem's assignment in which each variable and all its copies are as given.</summary>
    public Assignment Spread(Assignment assignment)
    {
        ulong[] chosen = assignment.BitsOf(_polynomial.Variables);
        ulong[][] bits = [.. Problem.Blocks.Select(block => Bits.Empty(block.Size))];
        foreach ((int variable, _, int block, int index) in _placement.All)
        {
            if (Bits.Get(chosen, variable))
                Bits.Set(bits[block], index);
        }

        return new Assignment(Problem.Blocks, bits);
    }

    /// <summary>The polynomial's assignment that follows the first copy of each variable. Its value is no worse.</summary>
    public Assignment Gather(Assignment assignment)
    {
        ulong[] chosen = Bits.Empty(_polynomial.Variables.Size);
        ulong[][] bits = assignment.BitsOf(Problem.Blocks);
        foreach ((int variable, int copy, int block, int index) in _placement.All)
        {
            if (copy == 0 && Bits.Get(bits[block], index))
                Bits.Set(chosen, variable);
        }

        return new Assignment([_polynomial.Variables], [chosen]);
    }

    private static int DegreeOf(Polynomial polynomial) =>
        polynomial.Monomials.Select(monomial => monomial.Indices.Length).Append(1).Max();

    private static Placement? Place(Polynomial polynomial, int[] sides)
    {
        polynomial.Limits.FindValid();
        var placement = new Placement(polynomial);
        return placement.TryAddSides(sides) ? placement : null;
    }

    // A monomial takes its i-th variable from copy i. With s copies, M (s Πx − Σx) is 0 when a variable's copies agree, and
    // at most −M otherwise. M exceeds all that the variable's monomials can change by, so it always pays to follow copy 0.
    private static FactorizedPolynomial? ByCopies(Polynomial polynomial)
    {
        int size = polynomial.Variables.Size, copies = DegreeOf(polynomial);
        int direction = polynomial.Sense == Sense.Maximize ? 1 : -1;
        if ((long)size * copies > MostVariables || Place(polynomial, new int[size]) is not { } placement)
            return null;
        for (int copy = 1; copy < copies; copy++)
            placement.AddCopy(copy);

        Rational[] penalties = [.. Enumerable.Repeat(Rational.One, size)];
        foreach (Monomial monomial in polynomial.Monomials)
        {
            foreach (int k in monomial.Indices.Skip(1))
                penalties[k] = Exact.Reduce(penalties[k] + Rational.Abs(monomial.Coefficient));
        }

        return Build(polynomial, placement, polynomial.Monomials
            .Select(monomial => new PlacedProduct(monomial.Coefficient, [.. monomial.Indices.Select((k, copy) => placement[k, copy])]))
            .Concat(Enumerable.Range(0, size).SelectMany(Penalty)));

        IEnumerable<PlacedProduct> Penalty(int k)
        {
            (int, int)[] all = [.. Enumerable.Range(0, copies).Select(copy => placement[k, copy])];
            return all.Select(one => new PlacedProduct(-direction * penalties[k], [one]))
                .Append(new PlacedProduct(direction * copies * penalties[k], all));
        }
    }

    // The limits go along as constraints, and presolve finds those that a block can carry. Equations hold any copies together, since
    // a penalty would leave a constraint free to read other values than the objective does.
    private static FactorizedPolynomial? WithConstraints(Polynomial polynomial)
    {
        Block variables = polynomial.Variables;
        IEnumerable<PolynomialConstraint> limits =
            SetLimit.Of(variables, first: 0).Select(limit => PolynomialConstraint.Of(limit, variables));
        PolynomialConstraint[] constraints = [.. limits, .. polynomial.Constraints];
        Monomial[] all = [.. polynomial.Monomials, .. constraints.SelectMany(constraint => constraint.Monomials)];
        var outline = new Polynomial(variables.With([], [], []), all.Select(monomial => new Monomial(1, monomial.Indices)));
        int degree = DegreeOf(outline);
        if ((long)variables.Size * degree > MostVariables)
            return null;

        int[]? sides = Sides.Find(outline, degree);
        Placement placement = Place(outline, sides ?? new int[variables.Size])!;
        int copies = sides is null ? degree : 1;
        for (int copy = 1; copy < copies; copy++)
            placement.AddCopy(copy);

        var tables = new TermTables(placement);
        List<Term> TermsOf(IEnumerable<Monomial> monomials) => tables.TermsOf(monomials.Select(monomial => new PlacedProduct(
            monomial.Coefficient, [.. monomial.Indices.Select((k, place) => placement[k, sides is null ? place : 0])])));
        List<Term> terms = TermsOf(polynomial.Monomials);
        List<Constraint> placed =
            [.. constraints.Select(next => new Constraint(next.Name, TermsOf(next.Monomials), next.AtLeast, next.AtMost))];
        for (int copy = 1; copy < copies; copy++)
        {
            foreach (int k in Enumerable.Range(0, variables.Size))
            {
                List<Term> difference = tables.TermsOf([new(1, [placement[k, copy]]), new(-1, [placement[k, 0]])]);
                placed.Add(new Constraint($"copy{copy} of {Violations.NameOf(variables, k) ?? $"{k}"}", difference, 0, 0));
            }
        }

        return Build(polynomial, placement, tables, terms, placed);
    }

    private static FactorizedPolynomial? Build(Polynomial polynomial, Placement placement, IEnumerable<PlacedProduct> products)
    {
        var tables = new TermTables(placement);
        return placement.Blocks.Count > LinkedBlocks.Most ? null : Build(polynomial, placement, tables, tables.TermsOf(products), []);
    }

    private static FactorizedPolynomial? Build(
        Polynomial polynomial, Placement placement, TermTables tables, List<Term> terms, List<Constraint> constraints) =>
        tables.IsOverfull || placement.Blocks.Count > LinkedBlocks.Most
            ? null
            : new(polynomial, placement, new Problem(placement.Blocks, terms, polynomial.Sense) { Constraints = constraints });
}
