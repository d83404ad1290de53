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
    public static string? WriteOpb(Polynomial polynomial, Rescaling known, TextWriter output)
    {
        BigInteger scale = Decimals.ScaleFor(polynomial.Monomials.Select(monomial => monomial.Coefficient));
        PolynomialConstraint[] constraints = Relations.Of(polynomial);
        int[] degrees =
        [
            .. polynomial.Monomials.Concat(constraints.SelectMany(constraint => constraint.Monomials))
                .Select(monomial => monomial.Indices).Distinct(IndexListComparer.Instance).Select(indices => indices.Length)
                .Where(degree => degree > 1),
        ];
        output.WriteLine(
            $"* #variable= {Math.Max(1, polynomial.Variables.Size)} #constraint= {constraints.SelectMany(Relations.Of).Count()}"
            + (degrees.Length > 0 ? $" #product= {degrees.Length} sizeproduct= {degrees.Sum()}" : ""));
        string? note = known.After(new Rescaling(Exact.Ratio(1, scale), Rational.Zero)).WriteComment(output, '*');
        output.Write(polynomial.Sense == Sense.Maximize ? "max:" : "min:");
        foreach (Monomial monomial in polynomial.Monomials)
        {
            // The format has no constant, but x + ~x is 1.
            string coefficient = Decimals.Signed(monomial.Coefficient * scale);
            output.Write(monomial.Indices is [] ? $" {coefficient} x1 {coefficient} ~x1" : $" {coefficient}{Literals(monomial)}");
        }

        output.WriteLine(" ;");
        foreach (PolynomialConstraint constraint in constraints)
            WriteOpb(constraint, output);
        return note;
    }

    public static string? WriteQubo(Polynomial polynomial, Rescaling known, TextWriter output)
    {
        if (polynomial.Monomials.Any(monomial => monomial.Indices.Length > 2) || Relations.Of(polynomial) is not [])
            throw new UnsuitableInputException(
                "A .qubo file holds neither limits, constraints nor products of more than two variables. Use .opb or .pip.");
        ILookup<int, Monomial> byDegree = polynomial.Monomials.ToLookup(monomial => monomial.Indices.Length);
        BigInteger scale = Decimals.ScaleFor(byDegree[1].Concat(byDegree[2]).Select(monomial => monomial.Coefficient))
            * (polynomial.Sense == Sense.Minimize ? 1 : -1);
        Rational constant = byDegree[0].FirstOrDefault()?.Coefficient ?? Rational.Zero;
        string? note = known.After(new Rescaling(Exact.Ratio(1, scale), constant)).WriteComment(output, 'c');
        output.WriteLine($"p qubo 0 {polynomial.Variables.Size} {byDegree[1].Count()} {byDegree[2].Count()}");
        foreach (Monomial monomial in byDegree[1].Concat(byDegree[2]))
            output.WriteLine($"{monomial.Indices[0]} {monomial.Indices[^1]} {Decimals.Plain(monomial.Coefficient * scale)}");
        return note;
    }

    private static string Literals(Monomial monomial) => string.Concat(monomial.Indices.Select(k => $" x{k + 1}"));

    // The format has only whole numbers here, and no "at most".
    private static void WriteOpb(PolynomialConstraint constraint, TextWriter output)
    {
        Monomial[] monomials = [.. constraint.Monomials.Where(monomial => monomial.Indices is not [])];
        foreach ((string relation, Rational end) in Relations.Of(constraint))
        {
            Rational side = Exact.Reduce(end - constraint.Constant);
            BigInteger scale = monomials.Select(monomial => monomial.Coefficient.Denominator).Aggregate(side.Denominator, Exact.Lcm)
                * (relation == "<=" ? -1 : 1);
            IEnumerable<string> parts =
                monomials.Select(monomial => $"{Decimals.Signed(monomial.Coefficient * scale)}{Literals(monomial)} ");
            output.WriteLine(
                $"{string.Concat(parts.DefaultIfEmpty("+0 x1 "))}{(relation == "=" ? "=" : ">=")} {Decimals.Plain(side * scale)} ;");
        }
    }
}
