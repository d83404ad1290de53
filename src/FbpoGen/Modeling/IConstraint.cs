using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>A sum that must stay within a range, of which at least one end is given.</summary>
internal interface IConstraint
{
    string Name { get; }

    /// <summary>The constraint as part of a sentence.</summary>
    string Phrase { get; }

    Rational? AtLeast { get; }

    Rational? AtMost { get; }

    Rational Evaluate(Assignment assignment);
}

/// <summary>Checks constraints as the user stated them, independently of the solver.</summary>
internal static class ConstraintChecks
{
    /// <summary>A constraint that has no name in its file goes by its number.</summary>
    public static string PhraseFor(string name) => name.All(char.IsAsciiDigit) ? $"constraint {name}" : $"constraint '{name}'";

    /// <summary>The distance to the nearer end of the range, which is negative outside it.</summary>
    public static Rational Slack(this IConstraint constraint, Assignment assignment)
    {
        Rational sum = constraint.Evaluate(assignment);
        Rational?[] distances = [sum - constraint.AtLeast, constraint.AtMost - sum];
        return Exact.Reduce(distances.OfType<Rational>().Min());
    }

    public static IReadOnlyList<ConstraintSlack> Slacks(IEnumerable<IConstraint> constraints, Assignment assignment) =>
        [.. constraints.Select(constraint => new ConstraintSlack(constraint.Name, constraint.Slack(assignment)))];

    /// <summary>Describes the first that is broken, or gives null.</summary>
    public static string? FindViolation(IEnumerable<IConstraint> constraints, Assignment assignment)
    {
        if (constraints.FirstOrDefault(constraint => constraint.Slack(assignment).Sign < 0) is not { } broken)
            return null;
        Rational sum = broken.Evaluate(assignment);
        string allowed = sum < broken.AtLeast
            ? $"at least {Exact.Format(broken.AtLeast!.Value)}"
            : $"at most {Exact.Format(broken.AtMost!.Value)}";
        return $"The assignment breaks {broken.Phrase}: its sum is {Exact.Format(sum)}, but must be {allowed}.";
    }
}
