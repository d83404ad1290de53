using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>
/// Keeps a sum of terms within a range. The terms are like those of an objective, but a square may have either sign.
/// </summary>
public sealed class Constraint : IConstraint
{
    /// <summary>Creates a constraint with a lower end, an upper end or both. Equal ends make it an equation.</summary>
    /// <exception cref="ArgumentException">Neither end is given.</exception>
    public Constraint(string name, IEnumerable<Term> terms, Rational? atLeast = null, Rational? atMost = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (atLeast is null && atMost is null)
            throw new ArgumentException($"Constraint '{name}' needs atLeast, atMost or both.");
        (Name, Terms) = (name, Arguments.Copy(terms));
        AtLeast = atLeast is { } least ? (Rational?)Exact.Checked(least, nameof(atLeast)) : null;
        AtMost = atMost is { } most ? (Rational?)Exact.Checked(most, nameof(atMost)) : null;
    }

    /// <summary>What messages and slacks call it.</summary>
    public string Name { get; }

    /// <summary>The terms that are added up.</summary>
    public IReadOnlyList<Term> Terms { get; }

    /// <summary>The least that the sum may be, or null.</summary>
    public Rational? AtLeast { get; }

    /// <summary>The most that the sum may be, or null.</summary>
    public Rational? AtMost { get; }

    string IConstraint.Phrase => ConstraintChecks.PhraseFor(Name);

    /// <summary>The sum's exact value, in lowest terms.</summary>
    public Rational Evaluate(Assignment assignment)
    {
        ArgumentNullException.ThrowIfNull(assignment);
        return Exact.Sum(Terms, term => term.Evaluate(assignment));
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The same constraint as a limit on one block, if it only counts some of that block's variables.</summary>
    internal (Block Block, SetLimit Limit)? AsCount()
    {
        Term[] linear = [.. Terms.Where(term => term.Factors.Count > 0)];
        Block? block = linear.FirstOrDefault()?.Factors[0].Block;
        if (block is null || !Array.TrueForAll(linear, term => term.Factors is [var only] && only.Block == block))
            return null;

        var weights = Weights.Sum(Array.ConvertAll(linear, term => (term.Coefficient, term.Factors[0].Weights)));
        IntegerVector numerators = weights.Numerators;
        List<int> counted = [];
        for (int k = 0; k < numerators.Length; k++)
        {
            if (numerators.SignAt(k) == 0)
                continue;
            if (counted is [int first, ..] && numerators.Compare(first, k) != 0)
                return null;
            counted.Add(k);
        }

        if (counted is [])
            return null;
        Rational step = weights[counted[0]] * (block.Domain == Domain.Spin ? 2 : 1);
        return (block, SetLimit.Counting(this, [.. counted], step, atNone: Evaluate(new Assignment((block, [])))));
    }
}
