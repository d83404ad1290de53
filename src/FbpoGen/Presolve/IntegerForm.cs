using System.Numerics;
using FbpoGen.Numerics;

namespace FbpoGen.Presolve;

/// <summary>The constant plus the weights of the chosen variables.</summary>
internal sealed record IntegerForm(IntegerVector Weights, BigInteger Constant)
{
    private readonly int _hash = Weights.GetHashCode() ^ Constant.GetHashCode();
    private readonly (BigInteger Negative, BigInteger Positive) _totals = Weights.SignedTotals();

    /// <summary>The least value, count limits aside.</summary>
    public BigInteger Least => Constant + _totals.Negative;

    /// <summary>The greatest value, count limits aside.</summary>
    public BigInteger Most => Constant + _totals.Positive;

    /// <summary>Whether complementing every variable negates the value, as it does for a sum of spins.</summary>
    public bool IsOdd => (Least + Most).IsZero;

    public IntegerVector Weights { get; } = Weights;

    public BigInteger Constant { get; } = Constant;

    /// <summary>A key for the blocks that a term has factors on: a 1 for each that it has, and a 0 for the others.</summary>
    public static string Support(IntegerForm?[] factors)
    {
        char[] marks = new char[factors.Length];
        for (int j = 0; j < marks.Length; j++)
            marks[j] = factors[j] is null ? '0' : '1';
        return new string(marks);
    }

    /// <summary>The product of the forms that are present, each at its block's selection.</summary>
    public static BigInteger Product(IntegerForm?[] factors, IReadOnlyList<ulong[]> selections)
    {
        BigInteger product = 1;
        for (int j = 0; j < factors.Length && !product.IsZero; j++)
        {
            if (factors[j] is { } form)
                product *= form.Constant + form.Weights.Sum(selections[j]);
        }

        return product;
    }

    /// <summary>The range of a coefficient times the forms, when each moves freely within its own range.</summary>
    public static (BigInteger Least, BigInteger Most) RangeOf(BigInteger coefficient, IEnumerable<IntegerForm?> factors)
    {
        (BigInteger, BigInteger) range = (coefficient, coefficient);
        foreach (IntegerForm form in factors.OfType<IntegerForm>())
            range = Times(range, (form.Least, form.Most));
        return range;
    }

    /// <summary>The range of a product of two numbers, each from a range of its own.</summary>
    public static (BigInteger Least, BigInteger Most) Times((BigInteger Low, BigInteger High) x, (BigInteger Low, BigInteger High) y)
    {
        BigInteger a = x.Low * y.Low, b = x.Low * y.High, c = x.High * y.Low, d = x.High * y.High;
        BigInteger least = BigInteger.Min(BigInteger.Min(a, b), BigInteger.Min(c, d));
        BigInteger most = BigInteger.Max(BigInteger.Max(a, b), BigInteger.Max(c, d));
        return (least, most);
    }

    public bool Equals(IntegerForm? other) =>
        ReferenceEquals(this, other) || (other?._hash == _hash && Constant == other.Constant && Weights.Equals(other.Weights));

    public override int GetHashCode() => _hash;
}
