using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Polynomials;

/// <summary>Bounds how many of some variables, listed in rising order, are 1. The name completes a sentence in messages.</summary>
internal sealed record SetLimit(int[] Variables, CountRange Range, string Name)
{
    /// <summary>How many of the variables a selection has.</summary>
    public int CountIn(ulong[] chosen) => Variables.Count(k => Bits.Get(chosen, k));

    public bool Allows(ulong[] chosen) => Range.Contains(CountIn(chosen));

    /// <summary>The limit that stands for a constraint whose sum moves by one step with each of the variables.</summary>
    /// <param name="constraint">The constraint.</param>
    /// <param name="variables">Those that it counts.</param>
    /// <param name="step">What each adds to the sum. It is not zero.</param>
    /// <param name="atNone">The sum when none of them is 1.</param>
    public static SetLimit Counting(IConstraint constraint, int[] variables, Rational step, Rational atNone)
    {
        (Rational? low, Rational? high) = ((constraint.AtLeast - atNone) / step, (constraint.AtMost - atNone) / step);
        (low, high) = step.Sign > 0 ? (low, high) : (high, low);
        BigInteger least = low is { } lowest ? Exact.Ceiling(lowest) : 0;
        BigInteger most = high is { } highest ? Exact.Floor(highest) : int.MaxValue;
        var range = new CountRange((int)BigInteger.Clamp(least, 0, int.MaxValue), (int)BigInteger.Clamp(most, -1, int.MaxValue));
        return new SetLimit(variables, range, constraint.Phrase);
    }

    /// <summary>A block's limits, for when its variables are numbered from <paramref name="first"/>.</summary>
    public static IEnumerable<SetLimit> Of(Block block, int first)
    {
        foreach (int k in block.Required)
            yield return new SetLimit([first + k], CountRange.Exactly(1), $"the requirement of {Violations.Describe(block, k)}");
        foreach (int k in block.Forbidden)
            yield return new SetLimit([first + k], CountRange.Exactly(0), $"the ban on {Violations.Describe(block, k)}");
        foreach (CountLimit limit in block.Limits)
        {
            IEnumerable<int> all = Enumerable.Range(first, block.Size);
            if (limit.Groups is not { } groups)
            {
                yield return new SetLimit([.. all], limit.Range(), $"the limit on '{block.Name}'");
                continue;
            }

            foreach (IGrouping<int, int> group in all.GroupBy(k => groups[k - first]))
                yield return new SetLimit([.. group], limit.Range(), $"the limit on group '{limit.NameOf(group.Key)}'");
        }
    }
}
