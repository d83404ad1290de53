using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>For the formats in which each line has one relation.</summary>
internal static class Relations
{
    /// <summary>The equation, or the inequalities, that make up a constraint.</summary>
    public static IEnumerable<(string Relation, Rational Side)> Of(IConstraint constraint)
    {
        if (constraint.AtLeast is { } least)
            yield return (least == constraint.AtMost ? "=" : ">=", least);
        if (constraint.AtMost is { } most && most != constraint.AtLeast)
            yield return ("<=", most);
    }

    /// <summary>The limits that some count can break, as constraints, without the ends that none can.</summary>
    public static IEnumerable<PolynomialConstraint> Of(IEnumerable<SetLimit> limits, Block variables)
    {
        foreach (SetLimit limit in limits.Where(limit => limit.Range.Binds(limit.Variables.Length)))
        {
            var constraint = PolynomialConstraint.Of(limit, variables);
            yield return limit.Range.Least == limit.Range.Most ? constraint : constraint with
            {
                AtLeast = limit.Range.Least > 0 ? constraint.AtLeast : null,
                AtMost = limit.Range.Most < limit.Variables.Length ? constraint.AtMost : null,
            };
        }
    }

    public static PolynomialConstraint[] Of(Polynomial polynomial) =>
        [.. Of(polynomial.Limits.All, polynomial.Variables), .. polynomial.BeyondLimits];
}
