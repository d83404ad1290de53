using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>A constraint of an explicit polynomial. No two of its monomials are alike.</summary>
internal sealed record PolynomialConstraint(
    string Name, Block Variables, IReadOnlyList<Monomial> Monomials, Rational? AtLeast, Rational? AtMost) : IConstraint
{
    /// <summary>The constraint that a limit stands for.</summary>
    public static PolynomialConstraint Of(SetLimit limit, Block variables)
    {
        Monomial[] count = Array.ConvertAll(limit.Variables, k => new Monomial(1, k));
        Rational? most = limit.Range.AtMost is { } end ? (Rational?)end : null;
        return new PolynomialConstraint(limit.Name, variables, count, limit.Range.Least, most) { Phrase = limit.Name };
    }

    public string Phrase { get; init; } = ConstraintChecks.PhraseFor(Name);

    /// <summary>The monomial that has no variable, or zero.</summary>
    public Rational Constant => Exact.Sum(Monomials.Where(monomial => monomial.Indices is []), monomial => monomial.Coefficient);

    public Rational Evaluate(Assignment assignment) => Monomial.Sum(Monomials, assignment.BitsOf(Variables));

    /// <summary>The same constraint as a limit, if it only counts some variables.</summary>
    public SetLimit? AsCount()
    {
        Monomial[] counted = [.. Monomials.Where(monomial => monomial.Indices.Length > 0)];
        Rational step = counted is [var first, ..] ? first.Coefficient : 1;
        return Array.TrueForAll(counted, monomial => monomial.Indices.Length == 1 && monomial.Coefficient == step)
            ? SetLimit.Counting(this, [.. counted.Select(monomial => monomial.Indices[0]).Order()], step, Constant)
            : null;
    }
}
