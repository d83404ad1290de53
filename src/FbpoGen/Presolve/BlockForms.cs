using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>
/// The distinct forms on one block, and a basis for their weights. An item's coordinates are its entries in the basis.
/// </summary>
internal sealed class BlockForms
{
    private readonly Dictionary<IntegerForm, int> _numbers = [];
    private readonly Combination[]? _combinations;

    public BlockForms(IntegerProblem problem, int block)
    {
        IntegerTerm? linear = null;
        foreach (IntegerTerm term in problem.Terms.Where(term => term.Factors[block] is not null))
        {
            if (linear is null && term.Factors.Count(form => form is not null) == 1)
                linear = term;
            else
                _numbers.TryAdd(term.Factors[block]!, _numbers.Count);
        }

        // The linear form comes last, so that it has an axis to itself if it is independent of the others.
        bool linearIsNew = linear is not null && _numbers.TryAdd(linear.Factors[block]!, _numbers.Count);
        Distinct = [.. _numbers.Keys];
        (Basis, _combinations) = Reduce(Array.ConvertAll(Distinct, form => form.Weights));
        if (linearIsNew && (_combinations?.SkipLast(1).All(other => other[Rank - 1].IsZero) ?? true))
            LinearSign = linear!.Coefficient.Sign;
    }

    public IntegerForm[] Distinct { get; }

    public IReadOnlyList<IntegerVector> Basis { get; }

    /// <summary>The rank, or the number of forms when the rank is above <see cref="TermMerger.LargestRank"/>.</summary>
    public int Rank => Basis.Count;

    /// <summary>The sign that the gradient's last coordinate always has, or 0 when it varies.</summary>
    public int LinearSign { get; }

    /// <summary>A basis with each vector's combination; or, past the largest rank, the vectors themselves and null.</summary>
    public static (IReadOnlyList<IntegerVector> Basis, Combination[]? Combinations) Reduce(IntegerVector[] vectors)
    {
        var basis = new ExactBasis();
        var combinations = new Combination[vectors.Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            combinations[i] = basis.Add(vectors[i]);
            if (basis.Rank > TermMerger.LargestRank)
                return (vectors, null);
        }

        return (basis.Vectors, combinations);
    }

    public int NumberOf(IntegerForm form) => _numbers[form];

    public Combination CombinationOf(int number) => _combinations?[number] ?? Combination.Unit(number);
}
