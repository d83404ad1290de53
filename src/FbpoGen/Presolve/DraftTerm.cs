using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>A term during presolve: a rational coefficient, and for each block a primitive form or null.</summary>
internal sealed record DraftTerm(Rational Coefficient, IntegerForm?[] Factors)
{
    public int Degree => Factors.Count(form => form is not null);

    /// <summary>The term with another factor on one block, whose scale joins the coefficient.</summary>
    public DraftTerm With(int block, ScaledForm factor)
    {
        IntegerForm?[] factors = [.. Factors];
        factors[block] = factor.Form;
        return new DraftTerm(Exact.Reduce(Coefficient * factor.Scale), factors);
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
            : Of(IntegerVector.Combine(Array.ConvertAll(forms, part => part.Form!.Weights), Array.ConvertAll(forms, ScaleOf)), constant, denominator);
    }
}
