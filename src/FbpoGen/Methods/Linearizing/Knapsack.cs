using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>
/// A sum of the chosen items' weights that must lie in a range. Both ends can be reached, unless the range is empty.
/// </summary>
/// <param name="Weights">Not all are zero, and they have no common divisor.</param>
/// <param name="Least">The lower end. A row that binds on one side only does so above.</param>
/// <param name="Most">The upper end.</param>
internal sealed record KnapsackRow(IntegerVector Weights, BigInteger Least, BigInteger Most)
{
    /// <summary>The least and the most that any choice adds up to.</summary>
    public (BigInteger Lowest, BigInteger Highest) Reach { get; } = Weights.SignedTotals();
}

/// <summary>
/// What is left of a part once so much is fixed that it is linear: its free items, block after block, and a few rows.
/// </summary>
internal sealed class Knapsack
{
    private const int MostRows = 4;

    private readonly IntegerProblem _problem;
    private readonly Fixing[] _fixings;
    private readonly int[] _firsts;
    private readonly List<KnapsackRow> _rows = [];

    private Knapsack(IntegerProblem problem, Fixing[] fixings)
    {
        (_problem, _fixings, _firsts) = (problem, fixings, new int[fixings.Length + 1]);
        for (int block = 0; block < fixings.Length; block++)
            _firsts[block + 1] = _firsts[block] + fixings[block].Free.Length;
        (Profits, Constant) = Restrict(problem.Terms);
    }

    public IntegerVector Profits { get; }

    /// <summary>The value when no free item is chosen.</summary>
    public BigInteger Constant { get; }

    /// <summary>The constraints and limits that some choice would break.</summary>
    public IReadOnlyList<KnapsackRow> Rows => _rows;

    /// <summary>Whether one of them cannot be met, even by itself. The rows are then incomplete.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>Whether no product has more than one factor with a free item.</summary>
    public static bool IsLinear(IntegerProblem problem, Fixing[] fixings) => problem.AllTerms.All(term =>
        term.Factors.Where((form, j) => form is not null && fixings[problem.OriginalOf(j)].Free is not []).Count() <= 1);

    /// <summary>Null if there would be too many rows.</summary>
    /// <param name="problem">The part.</param>
    /// <param name="fixings">One for each original block. They make the part linear, and leave a way to meet the limits.</param>
    public static Knapsack? TryOf(IntegerProblem problem, Fixing[] fixings)
    {
        var knapsack = new Knapsack(problem, fixings);
        return problem.Constraints.All(knapsack.TryAdd) && Indices.Below(fixings.Length).All(knapsack.TryAddLimits) ? knapsack : null;
    }

    /// <summary>The candidate of the whole part that has these of the free items.</summary>
    public Candidate Expand(bool[] isChosen) =>
        _problem.CandidateOf([.. _fixings.Select((fixing, block) => fixing.With(free => isChosen[_firsts[block] + free]))]);

    private (IntegerVector Weights, BigInteger Constant) Restrict(IntegerTerm[] terms)
    {
        (BigInteger[] weights, BigInteger constant) = (new BigInteger[_firsts[^1]], 0);
        foreach (IntegerTerm term in terms)
        {
            (BigInteger scale, BigInteger ownConstant) = (term.Coefficient, 1);
            (IntegerVector Weights, int Block)? open = null;
            for (int j = 0; j < term.Factors.Length; j++)
            {
                if (term.Factors[j] is not { } form)
                    continue;
                int block = _problem.OriginalOf(j);
                BigInteger fixedPart = form.Constant + form.Weights.Sum(_fixings[block].Chosen);
                if (_fixings[block].Free is [])
                    scale *= fixedPart;
                else
                    (open, ownConstant) = ((form.Weights, block), fixedPart);
            }

            constant += scale * ownConstant;
            if (open is not var (own, owner))
                continue;
            int[] free = _fixings[owner].Free;
            for (int k = 0; k < free.Length; k++)
                weights[_firsts[owner] + k] += scale * own[free[k]];
        }

        return (IntegerVector.Own(weights), constant);
    }

    private bool TryAdd(IntegerConstraint constraint)
    {
        (IntegerVector weights, BigInteger constant) = Restrict(constraint.Terms);
        return TryAdd(weights, constraint.Least - constant, constraint.Most - constant);
    }

    private bool TryAddLimits(int block)
    {
        (ulong[] chosen, int[] free) = _fixings[block];
        if (free is [] || _problem.Blocks[block].Limits?.Given(chosen, free) is not { } limits)
            return true;
        bool TryCount(int[] items, CountRange range)
        {
            long[] ones = new long[_firsts[^1]];
            Array.ForEach(items, item => ones[_firsts[block] + item] = 1);
            return TryAdd(IntegerVector.Own(ones), range.Least, range.Most);
        }

        return limits.BindingCounts().All(count => TryCount(count.Items, count.Range));
    }

    private bool TryAdd(IntegerVector weights, BigInteger? least, BigInteger? most)
    {
        (BigInteger lowest, BigInteger highest) = weights.SignedTotals();
        IsInfeasible |= least > highest || most < lowest;
        (bool bindsBelow, bool bindsAbove) = (least > lowest, most < highest);
        if (IsInfeasible || !(bindsBelow || bindsAbove))
            return true;
        if (!bindsAbove)
            return TryAdd(weights.Times(-1), least: null, most: -least);

        // Every sum is a multiple of the weights' divisor, so the ends can be rounded inward.
        BigInteger divisor = weights.Gcd(0), low = bindsBelow ? least!.Value : lowest;
        var row = new KnapsackRow(
            weights.DividedBy(divisor), Exact.Ceiling(Exact.Ratio(low, divisor)), Exact.Floor(Exact.Ratio(most!.Value, divisor)));
        IsInfeasible |= row.Least > row.Most;
        _rows.Add(row);
        return _rows.Count <= MostRows;
    }
}
