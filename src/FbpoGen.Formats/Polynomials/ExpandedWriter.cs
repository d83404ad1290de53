using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>
/// Writes OPB and QUBO files. Where the format cannot hold the objective as it is, the optimal assignments stay the same,
/// and a note, which is also a comment in the file, says how to get the value back.
/// </summary>
internal static class ExpandedWriter
{
    /// <summary>The equations and inequalities that make up some limits.</summary>
    public static IEnumerable<(SetLimit Limit, string Relation, int Count)> Rows(IEnumerable<SetLimit> limits)
    {
        foreach (SetLimit limit in limits)
        {
            if (limit.Variables.Length == 0 && limit.AtLeast == 0 && limit.AtMost >= 0)
                continue;
            if (limit.AtLeast == limit.AtMost || limit.AtLeast > 0)
                yield return (limit, limit.AtLeast == limit.AtMost ? "=" : ">=", limit.AtLeast);
            if (limit.AtLeast != limit.AtMost && limit.AtMost < limit.Variables.Length)
                yield return (limit, "<=", limit.AtMost);
        }
    }

    public static string? WriteOpb(Polynomial polynomial, TextWriter output)
    {
        BigInteger scale = Decimals.ScaleFor(polynomial.Monomials.Select(monomial => monomial.Coefficient));
        (SetLimit Limit, string Relation, int Count)[] rows = [.. Rows(polynomial.Limits.All)];
        int[] degrees = [.. polynomial.Monomials.Select(monomial => monomial.Indices.Length).Where(degree => degree > 1)];
        output.WriteLine($"* #variable= {Math.Max(1, polynomial.Variables.Size)} #constraint= {rows.Length}"
            + (degrees.Length > 0 ? $" #product= {degrees.Length} sizeproduct= {degrees.Sum()}" : ""));
        string? note = WriteNote(output, "*", scale, Rational.Zero);
        output.Write(polynomial.Sense == Sense.Maximize ? "max:" : "min:");
        foreach (Monomial monomial in polynomial.Monomials)
        {
            // The format has no constant, but x + ~x is 1.
            string coefficient = Decimals.Signed(monomial.Coefficient * scale);
            output.Write(monomial.Indices is []
                ? $" {coefficient} x1 {coefficient} ~x1"
                : $" {coefficient}{string.Concat(monomial.Indices.Select(k => $" x{k + 1}"))}");
        }

        output.WriteLine(" ;");
        foreach ((SetLimit limit, string relation, int count) in rows)
        {
            string sum = string.Concat(
                limit.Variables.Select(k => $"{(relation == "<=" ? "-1" : "+1")} x{k + 1} ").DefaultIfEmpty("+0 x1 "));
            output.WriteLine(relation == "<=" ? $"{sum}>= {-count} ;" : $"{sum}{relation} {count} ;");
        }

        return note;
    }

    public static string? WriteQubo(Polynomial polynomial, TextWriter output)
    {
        if (polynomial.Monomials.Any(monomial => monomial.Indices.Length > 2) || Rows(polynomial.Limits.All).Any())
            throw new InputException(
                "A .qubo file holds neither limits nor products of more than two variables. Use .opb or .pip.");
        ILookup<int, Monomial> byDegree = polynomial.Monomials.ToLookup(monomial => monomial.Indices.Length);
        BigInteger scale = Decimals.ScaleFor(byDegree[1].Concat(byDegree[2]).Select(monomial => monomial.Coefficient))
            * (polynomial.Sense == Sense.Minimize ? 1 : -1);
        string? note = WriteNote(output, "c", scale, byDegree[0].FirstOrDefault()?.Coefficient ?? Rational.Zero);
        output.WriteLine($"p qubo 0 {polynomial.Variables.Size} {byDegree[1].Count()} {byDegree[2].Count()}");
        foreach (Monomial monomial in byDegree[1].Concat(byDegree[2]))
            output.WriteLine($"{monomial.Indices[0]} {monomial.Indices[^1]} {Decimals.Plain(monomial.Coefficient * scale)}");
        return note;
    }

    private static string? WriteNote(TextWriter output, string commentMark, BigInteger scale, Rational constant)
    {
        if (scale.IsOne && constant.IsZero)
            return null;
        string note =
            $"The original value is {Exact.Format(Exact.Ratio(1, scale))} times this file's value, plus {Exact.Format(constant)}.";
        output.WriteLine($"{commentMark} {note}");
        return note;
    }
}
