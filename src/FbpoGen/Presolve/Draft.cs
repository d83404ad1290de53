using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>
/// Linked blocks restated as a maximization over free 0/1 variables, with at most one factor per block in each term.
/// A block with a convex square gets a twin, and the square becomes a product of the two. Every other term on such blocks is
/// shared evenly between the originals and the twins. Since 2ab ≤ a² + b², the result is at most the mean of the objective
/// at the originals and at the twins, and it equals the objective where they agree, so both have the same maximum.
/// That argument fails beside a constraint. There a twin is only a way to write a square, and always agrees with its original.
/// </summary>
internal sealed class Draft
{
    private readonly Dictionary<Block, int> _indexOf = [];
    private readonly Dictionary<int, int> _twinOf = [];
    private readonly List<FreeItems> _blocks = [];
    private readonly List<DraftTerm> _terms = [];
    private readonly List<IntegerConstraint> _constraints = [];

    /// <param name="problem">The blocks and their terms.</param>
    /// <param name="sense">The problem's sense.</param>
    /// <param name="shortlists">What <see cref="Shortlists"/> has left of each block, if it has been asked.</param>
    /// <exception cref="InfeasibleException">No selection meets a block's limits, or a constraint can never hold.</exception>
    public Draft(LinkedBlocks problem, Sense sense, int[]?[]? shortlists = null)
    {
        foreach (Block block in problem.Blocks)
        {
            _indexOf[block] = _blocks.Count;
            _blocks.Add(new FreeItems(block, shortlists?[_blocks.Count]));
        }

        List<Constraint> constraints = problem.Constraints is [] ? problem.Constraints : AbsorbCounts(problem.Constraints);
        IEnumerable<Term> allTerms = problem.Terms.Concat(constraints.SelectMany(constraint => constraint.Terms));
        foreach (Term square in allTerms.Where(term => term.IsSquare && !term.Coefficient.IsZero))
        {
            int block = _indexOf[square.Factors[0].Block];
            if (_twinOf.TryAdd(block, _blocks.Count))
                _blocks.Add(_blocks[block]);
        }

        Dictionary<Factor, ScaledForm> forms = [];
        foreach (Term term in problem.Terms.Where(term => !term.Coefficient.IsZero))
            AddToObjective(Convert(term, sense, forms), term.IsSquare);
        foreach (Constraint constraint in constraints)
            Add(constraint, forms);
    }

    /// <summary>The user's blocks, then the twins.</summary>
    public IReadOnlyList<FreeItems> Blocks => _blocks;

    public IReadOnlyList<DraftTerm> Terms => _terms;

    /// <summary>Those that have not become limits, and that some selection may break.</summary>
    public IReadOnlyList<IntegerConstraint> Constraints => _constraints;

    /// <summary>The number of the user's blocks.</summary>
    public int Originals => _indexOf.Count;

    /// <summary>The number here of one of the user's blocks, or −1.</summary>
    public int IndexOf(Block block) => _indexOf.GetValueOrDefault(block, -1);

    public bool HasSquare(int block) => _twinOf.ContainsKey(block);

    /// <summary>The same blocks, as the methods see them.</summary>
    public IntegerBlock[] IntegerBlocks()
    {
        IntegerBlock[] blocks = [.. _blocks.Select(block => new IntegerBlock(block.Block.Name, block.Count, block.Limits))];
        foreach ((int block, int twin) in _twinOf)
            blocks[twin] = blocks[twin] with { TwinOf = block };
        return blocks;
    }

    /// <summary>A valid selection for each block, as near to <paramref name="start"/> as the limits allow.</summary>
    public ulong[][] Nearest(Assignment? start) => [.. _blocks.Select(block => block.Nearest(start?.BitsOf(block.Block)))];

    public Rational Evaluate(ulong[][] selections) => DraftTerm.Evaluate(_terms, selections);

    /// <summary>A quick upper bound, from the range of each factor.</summary>
    public Rational IntervalBound() => Exact.Sum(_terms, term =>
        new Rational(IntegerForm.RangeOf(term.Coefficient.Numerator, term.Factors).Most, term.Coefficient.Denominator));

    /// <summary>Selections in which each twin agrees with its original: the better of the two sets. No value is lost.</summary>
    public ulong[][] Reconcile(ulong[][] selections)
    {
        ulong[][] originals = [.. selections], twins = [.. selections];
        foreach ((int block, int twin) in _twinOf)
            (originals[twin], twins[block]) = (selections[block], selections[twin]);
        return _twinOf.Count == 0 || Evaluate(originals) >= Evaluate(twins) ? originals : twins;
    }

    /// <summary>The selections of the user's blocks. No value is lost.</summary>
    public IEnumerable<ulong[]> Restore(ulong[][] selections) =>
        _blocks.Take(Originals).Zip(Reconcile(selections), (block, selection) => block.Expand(selection));

    private static ScaledForm Convert(Factor factor, FreeItems block)
    {
        IntegerVector weights = factor.Weights.Numerators;
        BigInteger shift = 0;
        if (factor.Block.Domain == Domain.Spin)
        {
            (BigInteger negative, BigInteger positive) = weights.SignedTotals();
            (weights, shift) = (weights.Times(2), -negative - positive);
        }

        shift += weights.Sum(block.Required);
        BigInteger denominator = Exact.Lcm(factor.Weights.Denominator, factor.Constant.Denominator);
        BigInteger scale = denominator / factor.Weights.Denominator;
        BigInteger constant = shift * scale + factor.Constant.Numerator * (denominator / factor.Constant.Denominator);
        return ScaledForm.Of(block.Restrict(weights).Times(scale), constant, denominator);
    }

    // Returns the constraints that are left.
    private List<Constraint> AbsorbCounts(List<Constraint> constraints)
    {
        var counts = constraints.Select(constraint => (Constraint: constraint, Count: constraint.AsCount())).ToList();
        List<Constraint> rest = [.. counts.Where(next => next.Count is null).Select(next => next.Constraint)];
        foreach (var onBlock in counts.Where(next => next.Count is not null).GroupBy(next => next.Count!.Value.Block))
        {
            FreeItems block = _blocks[_indexOf[onBlock.Key]];
            rest.AddRange(block.Absorb(onBlock, next => next.Count!.Value.Limit).Select(next => next.Constraint));
        }

        return rest;
    }

    private void Add(Constraint constraint, Dictionary<Factor, ScaledForm> forms)
    {
        IEnumerable<DraftTerm> terms =
            constraint.Terms.Where(term => !term.Coefficient.IsZero).Select(term => Convert(term, Sense.Maximize, forms));
        DraftTerm[] kept = [.. terms.Where(term => !term.Coefficient.IsZero)];
        if (IntegerConstraint.Of(kept, constraint.AtLeast, constraint.AtMost, IntegerBlocks()) is { } binding)
            _constraints.Add(binding);
    }

    private DraftTerm Convert(Term term, Sense sense, Dictionary<Factor, ScaledForm> forms)
    {
        Rational coefficient = sense == Sense.Maximize ? term.Coefficient : -term.Coefficient;
        var factors = new IntegerForm?[_blocks.Count];
        for (int i = 0; i < term.Factors.Count; i++)
        {
            Factor factor = term.Factors[i];
            int block = _indexOf[factor.Block];
            if (!forms.TryGetValue(factor, out ScaledForm? scaled))
                forms[factor] = scaled = Convert(factor, _blocks[block]);
            coefficient = scaled.Scale.IsOne ? coefficient : coefficient * scaled.Scale;
            factors[term.IsSquare && i == 1 ? _twinOf[block] : block] = scaled.Form;
        }

        return new DraftTerm(Exact.Reduce(coefficient), factors);
    }

    private void AddToObjective(DraftTerm term, bool isSquare)
    {
        if (term.Coefficient.IsZero)
            return;
        IntegerForm?[]? mirrored = null;
        foreach ((int block, int twin) in _twinOf)
        {
            if (isSquare || term.Factors[block] is null)
                continue;
            mirrored ??= [.. term.Factors];
            (mirrored[block], mirrored[twin]) = (null, term.Factors[block]);
        }

        if (mirrored is null)
        {
            _terms.Add(term);
            return;
        }

        Rational half = Exact.Reduce(term.Coefficient / 2);
        _terms.AddRange([term with { Coefficient = half }, new DraftTerm(half, mirrored)]);
    }
}
