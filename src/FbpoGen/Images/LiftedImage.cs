using System.Numerics;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Images;

/// <summary>
/// A part in which the objective and the constraints are linear, because each factor of a product, and each product of two things, is
/// a variable of its own. The variables are the items of all the blocks, as 0 or 1, then those forms, and then the products. The last
/// two kinds are its quantities, and are scaled to lie within ±1. A twin is its original here. All threads share it.
/// </summary>
internal sealed class LiftedImage : IImage
{
    private readonly Dictionary<(int Block, IntegerForm Form), int> _forms = [];
    private readonly Dictionary<(int Left, int Right), int> _products = [];

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public LiftedImage(IntegerProblem problem, StopSignal stop)
    {
        Problem = problem;
        Firsts = new int[problem.Originals + 1];
        for (int j = 0; j < problem.Originals; j++)
            Firsts[j + 1] = Firsts[j] + problem.Blocks[j].Size;

        foreach ((int, IntegerForm) factor in problem.AllTerms.Where(term => term.Degree > 1).SelectMany(FactorsOf))
            _forms.TryAdd(factor, Items + _forms.Count);
        Forms = [.. _forms.OrderBy(form => form.Value).Select(form => FormOf(form.Key.Block, form.Key.Form, form.Value, stop))];
        Objective = SumOf(problem.Terms, stop);
        IEnumerable<LiftedRow> constraints = problem.Constraints.Select(next => SumOf(next.Terms, stop).Within(next.Least, next.Most));
        Rows = [.. constraints, .. Indices.Below(problem.Originals).SelectMany(LimitsOf)];
        Products = [.. _products.OrderBy(product => product.Value).Select(product => product.Key)];
        Entries = Objective.Entries.Indices.Length
            + Rows.Concat(Forms.Select(form => form.Row)).Sum(row => (long)row.Entries.Indices.Length);
    }

    public IntegerProblem Problem { get; }

    public ImageScale Scale => new(Objective.Exponent);

    /// <summary>The variable of each block's first item, and last the number of items.</summary>
    public int[] Firsts { get; }

    public int Blocks => Firsts.Length - 1;

    public int Items => Firsts[^1];

    public LiftedForm[] Forms { get; }

    /// <summary>The two variables that each product multiplies. Both come before it.</summary>
    public (int Left, int Right)[] Products { get; }

    public int FirstProduct => Items + Forms.Length;

    public int Variables => FirstProduct + Products.Length;

    public LiftedSum Objective { get; }

    /// <summary>The constraints, and then the count limits.</summary>
    public LiftedRow[] Rows { get; }

    /// <summary>The number of entries in all.</summary>
    public long Entries { get; }

    /// <summary>The candidate with the items that are nearer to 1 than to 0, and its exact value. Null if it breaks a limit.</summary>
    public Candidate? CandidateAt(ReadOnlySpan<double> point)
    {
        ulong[][] selections = new ulong[Blocks][];
        for (int j = 0; j < Blocks; j++)
        {
            ReadOnlySpan<double> items = point[Firsts[j]..Firsts[j + 1]];
            selections[j] = Bits.Empty(items.Length);
            for (int item = 0; item < items.Length; item++)
                selections[j][item >> 6] |= (items[item] > 0.5 ? 1UL : 0) << item;
            if (Problem.Blocks[j].Limits?.Allow(selections[j]) == false)
                return null;
        }

        return Problem.CandidateOf(selections);
    }

    private IEnumerable<(int Block, IntegerForm Form)> FactorsOf(IntegerTerm term) =>
        Indices.Below(term.Factors.Length).Where(j => term.Factors[j] is not null)
            .Select(j => (Problem.OriginalOf(j), term.Factors[j]!));

    private LiftedForm FormOf(int block, IntegerForm form, int variable, StopSignal stop)
    {
        stop.ThrowIfSet();
        var sum = LiftedSum.Of([(Firsts[block], form.Weights)], [], form.Constant, FormImages.ExponentOf(form));
        var definition = new SparseVector([.. sum.Entries.Indices, variable], [.. sum.Entries.Values, -1]);
        return new LiftedForm(
            block, sum, new LiftedRow(definition, new Interval(-sum.Constant - sum.Error, -sum.Constant + sum.Error)));
    }

    private LiftedSum SumOf(IntegerTerm[] terms, StopSignal stop)
    {
        stop.ThrowIfSet();
        List<(int First, IntegerVector Weights)> linear = [];
        BigInteger constant = 0;
        ILookup<int, IntegerTerm> byBlock = terms.Where(term => term.Degree == 1).ToLookup(term => FactorsOf(term).First().Block);
        foreach (IGrouping<int, IntegerTerm> onBlock in byBlock.OrderBy(onBlock => onBlock.Key))
        {
            IntegerForm[] forms = [.. onBlock.Select(term => FactorsOf(term).First().Form)];
            BigInteger[] scales = [.. onBlock.Select(term => term.Coefficient)];
            linear.Add((Firsts[onBlock.Key], IntegerVector.Combine(Array.ConvertAll(forms, form => form.Weights), scales)));
            constant += forms.Zip(scales, (form, scale) => form.Constant * scale).Aggregate(BigInteger.Add);
        }

        SortedDictionary<int, BigInteger> products = [];
        foreach (IntegerTerm term in terms.Where(term => term.Degree > 1))
        {
            int product = FactorsOf(term).Select(factor => _forms[factor]).Order().Aggregate(ProductOf);
            BigInteger coefficient = term.Coefficient << FactorsOf(term).Sum(factor => FormImages.ExponentOf(factor.Form));
            products[product] = products.GetValueOrDefault(product) + coefficient;
        }

        return LiftedSum.Of(linear, products, constant, exponent: null);
    }

    private int ProductOf(int left, int right)
    {
        (int, int) pair = (Math.Min(left, right), Math.Max(left, right));
        _products.TryAdd(pair, FirstProduct + _products.Count);
        return _products[pair];
    }

    private IEnumerable<LiftedRow> LimitsOf(int block)
    {
        if (Problem.Blocks[block].Limits is not { } limits)
            return [];
        return limits.BindingCounts().Select(count =>
        {
            double step = Math.ScaleB(1, -IntegerVector.BitLengthOf(count.Items.Length));
            var entries = new SparseVector(
                Array.ConvertAll(count.Items, item => Firsts[block] + item), Array.ConvertAll(count.Items, _ => step));
            return new LiftedRow(entries, new Interval(count.Range.Least * step, count.Range.Most * step));
        });
    }
}

/// <summary>A factor of a product.</summary>
/// <param name="Block">Its block.</param>
/// <param name="Sum">Its value, from that block's items.</param>
/// <param name="Row">Ties its variable to them.</param>
internal sealed record LiftedForm(int Block, LiftedSum Sum, LiftedRow Row);
