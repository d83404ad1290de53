using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>An explicit polynomial as a factorized problem, with the way back.</summary>
internal sealed class FactorizedPolynomial
{
    private const int MostVariables = 1_000_000;

    private readonly Polynomial _polynomial;
    private readonly Placement _placement;

    private FactorizedPolynomial(Polynomial polynomial, Placement placement, List<Term> terms) =>
        (_polynomial, _placement, Problem) = (polynomial, placement, new Problem(placement.Blocks, terms, polynomial.Sense));

    public Problem Problem { get; }

    public static FactorizedPolynomial Of(Polynomial polynomial) => BySides(polynomial) ?? ByCopies(polynomial)
        ?? throw new UnsuitableInputException(
            "The polynomial has no factorized form here: it is too large, or its nested limits are not one overall limit "
            + "and the same limit on each group. The exhaustive method takes it as it is.");

    public static FactorizedPolynomial? BySides(Polynomial polynomial) =>
        polynomial.Variables.Size <= MostVariables && Sides.Find(polynomial, DegreeOf(polynomial)) is { } sides
            && Place(polynomial, sides) is { } placement
            ? Build(polynomial, placement, polynomial.Monomials.Select(monomial =>
                (monomial.Coefficient, Array.ConvertAll(monomial.Indices, k => placement[k, 0]))))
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
            .Select(monomial => (monomial.Coefficient, monomial.Indices.Select((k, copy) => placement[k, copy]).ToArray()))
            .Concat(Enumerable.Range(0, size).SelectMany(Penalty)));

        IEnumerable<(Rational, (int, int)[])> Penalty(int k)
        {
            (int, int)[] all = [.. Enumerable.Range(0, copies).Select(copy => placement[k, copy])];
            return all.Select(one => (-direction * penalties[k], new[] { one })).Append((direction * copies * penalties[k], all));
        }
    }

    // The products on each set of blocks form a table, which is factored unless it is far too sparse to build.
    private static FactorizedPolynomial? Build(
        Polynomial polynomial, Placement placement, IEnumerable<(Rational Coefficient, (int Block, int Index)[] Places)> products)
    {
        if (placement.Blocks.Count > LinkedBlocks.Most)
            return null;
        List<Term> terms = [];
        Dictionary<(int Block, int Index), Factor> units = [];
        double room = TableData.MostExpandedEntries;
        foreach (var table in products
            .Select(product => (product.Coefficient, Places: product.Places.Order().ToArray()))
            .GroupBy(product => Array.ConvertAll(product.Places, place => place.Block), IndexListComparer.Instance))
        {
            Block[] blocks = Array.ConvertAll(table.Key, block => placement.Blocks[block]);
            double count = TableData.CountOf(blocks.Select(block => block.Size));
            if (count <= room && (blocks.Length <= 2 || count <= 1000.0 * table.Count()))
            {
                room -= count;
                Weights values = Weights.From(table.Select(product => product.Coefficient));
                int[] positions = [.. table.Select(
                    product => product.Places.Aggregate(0, (p, place) => p * placement.Blocks[place.Block].Size + place.Index))];
                terms.AddRange(TableFactoring.ToTerms(
                    blocks, new Weights(SparseTables.Scatter(values.Numerators, positions, (int)count), values.Denominator)));
                continue;
            }

            foreach ((int block, int index) in table.SelectMany(product => product.Places)
                .Where(place => !units.ContainsKey(place)))
            {
                if ((room -= placement.Blocks[block].Size) < 0)
                    return null;
                units[(block, index)] = TableFactoring.Unit(placement.Blocks[block], index);
            }

            terms.AddRange(
                table.Select(product => new Term(product.Coefficient, Array.ConvertAll(product.Places, place => units[place]))));
        }

        return new FactorizedPolynomial(polynomial, placement, terms);
    }
}
