using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>Keeps a sum of integer terms within a range. An end that the terms cannot pass is null, and one at least is not.</summary>
internal sealed record IntegerConstraint(IntegerTerm[] Terms, BigInteger? Least, BigInteger? Most)
{
    /// <summary>Restates a constraint with whole numbers that have no common divisor. Null when it always holds.</summary>
    /// <exception cref="InfeasibleException">It never does.</exception>
    public static IntegerConstraint? Of(IReadOnlyList<DraftTerm> terms, Rational? atLeast, Rational? atMost, IntegerBlock[] blocks)
    {
        DraftTerm[] parts = [.. TermMerger.Merge(terms, blocks.Length, StopSignal.Never).SelectMany(WithoutConstant)];
        Rational constant = Exact.Sum(parts.Where(term => term.Degree == 0), term => term.Coefficient);
        (Rational unit, IntegerTerm[] integers) =
            DraftTerm.ToIntegers(Array.FindAll(parts, term => term.Degree > 0), Indices.Below(blocks.Length));

        // The sum is whole, so the ends can be rounded inward.
        BigInteger? least = atLeast is { } low ? Exact.Ceiling((low - constant) / unit) : null;
        BigInteger? most = atMost is { } high ? Exact.Floor((high - constant) / unit) : null;
        (BigInteger lowest, BigInteger highest) = new FormRanges(new IntegerProblem(blocks, integers), StopSignal.Never).Range();
        if (least > most || least > highest || most < lowest)
            throw new InfeasibleException([]);
        var constraint = new IntegerConstraint(integers, least > lowest ? least : null, most < highest ? most : null);
        return constraint is { Least: null, Most: null } ? null : constraint;
    }

    public bool IsLinear => Array.TrueForAll(Terms, term => term.Degree == 1);

    public bool Reads(int block) => Array.Exists(Terms, term => term.Factors[block] is not null);

    public bool Allows(IReadOnlyList<ulong[]> selections)
    {
        BigInteger sum = IntegerTerm.Sum(Terms, selections);
        return !(sum < Least || sum > Most);
    }

    // A linear term's constant could hide a divisor that its weights share.
    private static IEnumerable<DraftTerm> WithoutConstant(DraftTerm term)
    {
        int block = Array.FindIndex(term.Factors, form => form is not null);
        if (term.Degree != 1 || term.Factors[block]!.Constant.IsZero)
            return [term];
        IntegerForm linear = term.Factors[block]!;
        return [term.With(block, ScaledForm.Of(linear.Weights, 0, 1)), term.With(block, new ScaledForm(linear.Constant, null))];
    }
}
