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
        BigInteger denominator = 1, constant = 0;
        foreach (ScaledForm part in parts)
            denominator = Exact.Lcm(denominator, part.Scale.Denominator);
        ScaledForm[] forms = [.. parts.Where(part => part.Form is not null && !part.Scale.IsZero)];
        BigInteger ScaleOf(ScaledForm part) => part.Scale.Numerator * (denominator / part.Scale.Denominator);
        foreach (ScaledForm part in parts)
            constant += ScaleOf(part) * (part.Form?.Constant ?? BigInteger.One);
        return forms.Length == 0
            ? new ScaledForm(Exact.Ratio(constant, denominator), null)
            : Of(
                IntegerVector.Combine(Array.ConvertAll(forms, part => part.Form!.Weights), Array.ConvertAll(forms, ScaleOf)),
                constant, denominator);
    }
}
