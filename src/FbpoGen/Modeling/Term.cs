using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>A coefficient times a product of factors, each on its own block; or times the square of one factor.</summary>
public sealed class Term
{
    /// <summary>Creates the product of the factors.</summary>
    public Term(params Factor[] factors)
        : this(Rational.One, factors)
    {
    }

    /// <summary>Creates the product of a coefficient and the factors. With no factors, the term is a constant.</summary>
    /// <exception cref="ArgumentException">Two factors share a block, and the term is not just the square of one factor.</exception>
    public Term(Rational coefficient, params Factor[] factors)
    {
        Coefficient = Exact.Checked(coefficient, nameof(coefficient));
        Factors = Arguments.Copy(factors);
        IsSquare = factors is [var first, var second] && first.SameAs(second);

        HashSet<Block> seen = [];
        foreach (Factor factor in factors)
        {
            if (!seen.Add(factor.Block) && !IsSquare)
            {
                throw new ArgumentException(
                    $"A term has two factors on block '{factor.Block.Name}', which makes the problem NP-hard. "
                    + "Give it one factor per block, or make it just the square of one factor.");
            }
        }
    }

    /// <summary>The coefficient, in lowest terms.</summary>
    public Rational Coefficient { get; }

    /// <summary>The factors. A square lists its factor twice.</summary>
    public IReadOnlyList<Factor> Factors { get; }

    internal bool IsSquare { get; }

    /// <summary>Why this term is not allowed in a denominator, or null when it is.</summary>
    internal string? DivisorFault =>
        IsSquare ? $"The denominator has a square on block '{Factors[0].Block.Name}', but may have none." : null;

    /// <summary>The term's exact value, in lowest terms.</summary>
    public Rational Evaluate(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        Rational product = Coefficient;
        foreach (Factor factor in Factors)
            product *= factor.Evaluate(assignment.BitsOf(factor.Block));
        return Exact.Reduce(product);
    }

    /// <summary>Why this term is not allowed under the given sense, or null when it is.</summary>
    internal string? SquareFault(Sense sense) =>
        !IsSquare || Coefficient.Sign != (sense == Sense.Maximize ? -1 : 1) ? null
        : $"The square of a factor on block '{Factors[0].Block.Name}' needs a coefficient that is "
            + (sense == Sense.Maximize ? "not negative when maximizing" : "not positive when minimizing")
            + ". With the other sign the problem contains subset sum, which is NP-hard.";
}
