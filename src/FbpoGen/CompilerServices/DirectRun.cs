using System.Diagnostics;
using System.Runtime.InteropServices;
using FbpoGen.Methods.Direct;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.CompilerServices;

/// <summary>
/// Takes what a problem class has read to its direct solver, if that fits, and checks the answer against the terms as they were
/// written. One instance serves one solve after another.
/// </summary>
internal sealed class DirectRun(Workbench bench)
{
    // Each is half of the type's range, which more than covers the rounding in a mass.
    private const double MostInLong = 1L << 62, MostInInt128 = MostInLong * MostInLong * 4;

    private readonly WordProblem _problem = new();
    private readonly List<Product> _products = [];
    private Scratch _worths;
    private WordRatio _unit;
    private Sense _sense;

    private int Sign => _sense == Sense.Maximize ? 1 : -1;

    // What the product of its forms' units is worth, for each written product and then for each combined one.
    private Span<WordRatio> Worths => _worths.Take<WordRatio>(bench.Written.Count + _products.Count);

    /// <summary>
    /// Whether the solver can take the data, and is expected to finish in time and sooner than the engine. If the limits cannot be
    /// met, it is left to the engine to say why.
    /// </summary>
    public bool TryPrepare(DirectLayout layout, IReadOnlyList<Constraint> constraints, Sense sense, TimeSpan timeLeft)
    {
        _sense = sense;
        _problem.Reset(layout);
        _products.Clear();
        foreach (Product? product in CollectionsMarshal.AsSpan(bench.Combined))
        {
            if (product is { } remaining)
                _products.Add(remaining);
        }

        Debug.Assert(_products.Count == layout.Products.Length, "The solver was written for these products.");
        if (!IsSmall(layout) || !TryFoldCounts(layout, constraints) || !TryFindUnit())
            return false;

        // Whatever the loops compute is a sum of distinct monomials of the objective, or of the start of one. So this bounds it.
        double mass = ScaleCoefficients();
        if (mass >= MostInInt128 || WrittenMass() >= MostInInt128 || !TryLoadBlocks(layout))
            return false;
        double work = _problem.Plan(isWide: mass >= MostInLong);
        return work <= DirectCosts.Engine(_problem.Blocks) && work < timeLeft.TotalNanoseconds / 4;
    }

    /// <summary>Runs the solver that has been prepared.</summary>
    /// <param name="algorithm">The solver.</param>
    /// <param name="start">A selection that is returned if it is valid and nothing is better, or null.</param>
    /// <param name="started">The timestamp of the call.</param>
    public FinishedSolve Solve(DirectAlgorithm algorithm, Assignment? start, long started)
    {
        var blocks = new (IItemList Items, int[] Chosen)[bench.Blocks.Count];
        Int128 optimum = Sign * _problem.Solve(algorithm);
        for (int block = 0; block < blocks.Length; block++)
            blocks[block] = (bench.Blocks[block].Items, _problem.Blocks[block].Choices.ChosenPositions());
        TermUnits[] shares = SharesAt(blocks);
        if (TermUnits.Total(shares) != optimum)
            throw new InvalidOperationException("The direct solver's answer failed its final exact check. This is a bug in FbpoGen.");

        if (start is not null && bench.IsValid(start))
        {
            (IItemList Items, int[] Chosen)[] given = bench.ChosenIn(start);
            TermUnits[] givenShares = SharesAt(given);
            if (TermUnits.Total(givenShares) == optimum)
                (blocks, shares) = (given, givenShares);
        }

        var answer = new DirectAnswer(shares, _unit, _sense, _problem.Visits, Stopwatch.GetElapsedTime(started));
        return new FinishedSolve(blocks, new TermShares(answer), answer);
    }

    private static WordRatio WorthOf(Product product)
    {
        var worth = WordRatio.Of(product.Coefficient);
        foreach (NestedSum operand in product.Operands)
            worth *= ((Form)operand).Words.Unit;
        return worth;
    }

    // A factor counts as at least 1, so that the mass of a product also bounds that of its first few factors.
    private static double MassOf(Product product, double coefficient)
    {
        foreach (NestedSum operand in product.Operands)
            coefficient *= Math.Max(1, ((Form)operand).Words.Mass);
        return coefficient;
    }

    private bool IsSmall(DirectLayout layout)
    {
        long weights = 0;
        for (int block = 0; block < layout.Blocks.Length; block++)
            weights += (long)bench.Blocks[block].Size * Math.Max(1, layout.Blocks[block].Dimension);
        return weights <= DirectCosts.MostWeights;
    }

    // False unless each constraint counts a whole block, whose loops were written to keep to a limit.
    private bool TryFoldCounts(DirectLayout layout, IReadOnlyList<Constraint> constraints)
    {
        for (int c = 0; c < constraints.Count; c++)
        {
            if (constraints[c].AsCount() is not var (counted, limit) || limit.Variables.Length < counted.Size)
                return false;
            HeldBlock held = bench.Blocks.First(block => block.Items.Block == counted.Name);
            if (layout.Blocks[held.Number] is { MayBeLimited: false, Dimension: > 0 })
                return false;
            held.Restrict(limit.Range);
        }

        return true;
    }

    // False if a form or a coefficient does not fit in words.
    private bool TryFindUnit()
    {
        Span<WordRatio> worths = Worths;
        int written = bench.Written.Count;
        _unit = WordRatio.Zero;
        for (int t = 0; t < worths.Length; t++)
        {
            worths[t] = WorthOf(t < written ? bench.Written[t].Product : _products[t - written]);
            _unit = WordRatio.CommonUnit(_unit, worths[t]);
        }

        _unit = _unit.IsZero ? WordRatio.One : _unit;
        return _unit.Fits;
    }

    // Gives the mass of the combined products.
    private double ScaleCoefficients()
    {
        ReadOnlySpan<WordRatio> worths = Worths[bench.Written.Count..];
        Span<Int128> coefficients = _problem.Coefficients;
        double mass = 0;
        for (int t = 0; t < worths.Length; t++)
        {
            (Int128 units, double size) = worths[t].In(_unit);
            coefficients[t] = _sense == Sense.Maximize ? units : -units;
            mass += MassOf(_products[t], size);
        }

        return mass;
    }

    private double WrittenMass()
    {
        ReadOnlySpan<WordRatio> worths = Worths;
        double mass = 0;
        for (int t = 0; t < bench.Written.Count; t++)
            mass += MassOf(bench.Written[t].Product, worths[t].In(_unit).Size);
        return mass;
    }

    private bool TryLoadBlocks(DirectLayout layout)
    {
        for (int block = 0; block < layout.Blocks.Length; block++)
        {
            (HeldBlock held, WordBlock words, BlockLayout shape) = (bench.Blocks[block], _problem.Blocks[block], layout.Blocks[block]);
            if (!held.TryLoad(words.Choices) || !HasFormsOnce(layout, block))
                return false;
            words.Reset(shape.Dimension, shape.HasLinearAxis);
            for (int form = 0; form < shape.Dimension; form++)
            {
                // A linear axis is turned so that its coefficient is not negative.
                ref Int128 coefficient = ref _problem.Coefficients[shape.FirstUses[form]];
                bool isTurned = shape.HasLinearAxis && form == shape.Dimension - 1 && coefficient < 0;
                words.Load(form, _products[shape.FirstUses[form]].FormOn(held)!.Words, isTurned ? -1 : 1);
                coefficient = isTurned ? -coefficient : coefficient;
            }
        }

        return true;
    }

    // The loops have one column for an expression that several products share. A side effect could have given it several values.
    private bool HasFormsOnce(DirectLayout layout, int block)
    {
        HeldBlock held = bench.Blocks[block];
        for (int t = 0; t < _products.Count; t++)
        {
            int first = layout.Products[t][block] is >= 0 and var form ? layout.Blocks[block].FirstUses[form] : t;
            if (first != t && !_products[t].FormOn(held)!.Words.IsWrittenLike(_products[first].FormOn(held)!.Words))
                return false;
        }

        return true;
    }

    private TermUnits[] SharesAt((IItemList Items, int[] Chosen)[] blocks)
    {
        ReadOnlySpan<(string Term, Product Product)> written = CollectionsMarshal.AsSpan(bench.Written);
        ReadOnlySpan<WordRatio> worths = Worths;
        int terms = 0;
        for (int t = 0; t < written.Length; t++)
            terms += t == 0 || written[t].Term != written[t - 1].Term ? 1 : 0;

        var shares = new TermUnits[terms];
        for (int t = 0, term = -1; t < written.Length; t++)
        {
            if (t == 0 || written[t].Term != written[t - 1].Term)
                shares[++term].Term = written[t].Term;
            Int128 units = worths[t].In(_unit).Count;
            foreach (NestedSum operand in written[t].Product.Operands)
            {
                var form = (Form)operand;
                units *= form.Words.ValueAt(blocks[form.Block.Number].Chosen);
            }

            shares[term].Units += units;
        }

        return shares;
    }
}
