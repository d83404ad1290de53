using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>A term during presolve: a rational coefficient, and for each block a primitive form or null.</summary>
internal sealed record DraftTerm(Rational Coefficient, IntegerForm?[] Factors)
{
    private readonly ulong _hash = Hash(Factors);

    public IntegerForm?[] Factors { get; } = Factors;

    public int Degree { get; } = Factors.Count(form => form is not null);

    public static Rational Evaluate(IEnumerable<DraftTerm> terms, ulong[][] selections) =>
        Exact.Sum(terms, term => term.Coefficient * IntegerForm.Product(term.Factors, selections));

    /// <summary>
    /// Terms as a positive unit times integer terms whose coefficients have no common divisor, on some of their blocks.
    /// </summary>
    public static (Rational Unit, IntegerTerm[] Terms) ToIntegers(IReadOnlyList<DraftTerm> terms, int[] blocks)
    {
        BigInteger numerator = 0, denominator = 1;
        foreach (DraftTerm term in terms)
        {
            numerator = BigInteger.GreatestCommonDivisor(numerator, term.Coefficient.Numerator);
            denominator = Exact.Lcm(denominator, term.Coefficient.Denominator);
        }

        IntegerTerm[] integers = [.. terms.Select(term => new IntegerTerm(
            term.Coefficient.Numerator / numerator * (denominator / term.Coefficient.Denominator),
            Array.ConvertAll(blocks, block => term.Factors[block])))];
        return (numerator.IsZero ? Rational.One : Exact.Ratio(numerator, denominator), integers);
    }

    /// <summary>The terms in groups, each of which has factors on the same blocks.</summary>
    public static IEnumerable<List<DraftTerm>> ByBlocks(IEnumerable<DraftTerm> terms) =>
        terms.GroupBy(term => IntegerForm.Support(term.Factors), (_, group) => group.ToList());

    /// <summary>The blocks on which it has a factor, in rising order.</summary>
    public int[] Blocks()
    {
        int[] blocks = new int[Degree];
        for (int block = 0, found = 0; found < blocks.Length; block++)
        {
            if (Factors[block] is not null)
                blocks[found++] = block;
        }

        return blocks;
    }

    /// <summary>A hash of the factors on all the other blocks, in constant time.</summary>
    public int HashWithout(int block) => (int)(_hash - Hash(Factors[block], block));

    /// <summary>The term with another factor on one block, whose scale joins the coefficient.</summary>
    public DraftTerm With(int block, ScaledForm factor)
    {
        IntegerForm?[] factors = [.. Factors];
        factors[block] = factor.Form;
        return new DraftTerm(Exact.Reduce(Coefficient * factor.Scale), factors);
    }

    private static ulong Hash(IntegerForm? form, int block) =>
        form is null ? 0 : SplitMix.Mix((ulong)block << 32 | (uint)form.GetHashCode());

    private static ulong Hash(IntegerForm?[] factors)
    {
        ulong sum = 0;
        for (int block = 0; block < factors.Length; block++)
            sum += Hash(factors[block], block);
        return sum;
    }
}

/// <summary>
/// A scale times a primitive form: one with no common divisor whose first non-zero weight is positive, so that
/// proportional factors have equal forms. A constant has no form.
/// </summary>
internal sealed record ScaledForm(Rational Scale, IntegerForm? Form)
{
    public static ScaledForm One { get; } = new(Rational.One, null);

    /// <summary>The form (⟨weights, x⟩ + constant) / denominator.</summary>
    public static ScaledForm Of(IntegerVector weights, BigInteger constant, BigInteger denominator)
    {
        if (weights.IsZero)
            return new ScaledForm(Exact.Ratio(constant, denominator), null);
        int first = 0;
        while (weights.SignAt(first) == 0)
            first++;
        BigInteger divisor = weights.Gcd(constant) * weights.SignAt(first);
        return new ScaledForm(Exact.Ratio(divisor, denominator), new IntegerForm(weights.DividedBy(divisor), constant / divisor));
    }

    /// <summary>The sum of some forms on one block.</summary>
    public static ScaledForm Sum(IReadOnlyList<ScaledForm> parts)
    {
        (BigInteger[] scales, BigInteger denominator) = Exact.OverOneDenominator([.. parts.Select(part => part.Scale)]);
        BigInteger constant = 0;
        for (int k = 0; k < scales.Length; k++)
            constant += scales[k] * (parts[k].Form?.Constant ?? BigInteger.One);
        int[] varying = Array.FindAll(Indices.Below(scales.Length), k => parts[k].Form is not null && !scales[k].IsZero);
        if (varying is [])
            return new ScaledForm(Exact.Ratio(constant, denominator), null);
        var weights = IntegerVector.Combine(
            Array.ConvertAll(varying, k => parts[k].Form!.Weights), Array.ConvertAll(varying, k => scales[k]));
        return Of(weights, constant, denominator);
    }
}
