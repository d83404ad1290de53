using FbpoGen.Applications;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Applications;

/// <summary>Bell inequalities with any number of outcomes.</summary>
public class OutcomeTests
{
    [Theory]
    [InlineData(3, true, new[] { 5, 7 })]
    [InlineData(3, false, new[] { 4, 2, 4 })]
    [InlineData(4, true, new[] { 7, 4 })]
    [InlineData(2, true, new[] { 4, 3 })]
    public void The_Collins_Gisin_form_matches_brute_force(int outcomes, bool hasMarginals, int[] shape)
    {
        int first = hasMarginals ? 1 : 0;
        for (int seed = 0; seed < 12; seed++)
        {
            var small = new SmallTable(seed, shape);
            var notation = new BellNotation { OutcomeCount = outcomes, HasMarginals = hasMarginals, Sense = (Sense)(seed / 6) };
            bool Happens(int[] strategy, int index) =>
                index < first || strategy[(index - first) / (outcomes - 1)] == (index - first) % (outcomes - 1);
            Check(
                small, notation, [.. shape.Select(size => (outcomes, (size - first) / (outcomes - 1)))],
                (strategies, cell) => cell.Select((index, party) => Happens(strategies[party], index)).All(happens => happens));
        }
    }

    [Theory]
    [InlineData(new[] { 3, 2, 2, 3 }, null)]
    [InlineData(new[] { 2, 2, 2, 2 }, 3)]
    [InlineData(new[] { 2, 3, 2, 2, 1, 2 }, null)]
    public void Probabilities_match_brute_force(int[] shape, int? outcomes)
    {
        int parties = shape.Length / 2;
        for (int seed = 0; seed < 12; seed++)
        {
            Check(
                new SmallTable(seed, shape),
                new BellNotation { HasProbabilities = true, OutcomeCount = outcomes, Sense = (Sense)(seed / 6) },
                [.. Enumerable.Range(0, parties).Select(party => (outcomes ?? shape[party], shape[parties + party]))],
                (strategies, cell) =>
                    Enumerable.Range(0, parties).All(party => strategies[party][cell[parties + party]] == cell[party]));
        }
    }

    // Collins, Gisin, Linden, Massar and Popescu (2002) show that the local bound is 2 for every number of outcomes.
    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(9)]
    public void The_CGLMP_inequality_has_its_published_bound(int d)
    {
        (int X, int Y, int Rewarded, int Penalized)[] Differences(int k) =>
            [(0, 0, k, -k - 1), (1, 0, -k - 1, k), (1, 1, k, -k - 1), (0, 1, -k, k + 1)];
        IEnumerable<(int[], Rational)> entries =
            from k in Enumerable.Range(0, d / 2)
            from pair in Differences(k)
            from b in Enumerable.Range(0, d)
            from sign in (int[])[1, -1]
            let a = (b + d + (sign > 0 ? pair.Rewarded : pair.Penalized)) % d
            select (new[] { a, b, pair.X, pair.Y }, new Rational(sign * (d - 1 - 2 * k), d - 1));
        Assert.Equal(
            2, Bell.LocalBound(Table.FromSparse([d, d, 2, 2], entries), new BellNotation { HasProbabilities = true }).ExactValue);
    }

    // The first outcome of the second party is in no entry, and avoiding every loss needs it.
    [Fact]
    public void An_outcome_with_no_entry_can_still_be_chosen()
    {
        Table losses =
            Table.FromSparse([2, 3, 1, 1], [([0, 0, 0, 0], -1), ([1, 0, 0, 0], -1), ([0, 2, 0, 0], -1), ([1, 2, 0, 0], -1)]);
        BellResult result = Bell.LocalBound(losses, new BellNotation { HasProbabilities = true });
        Assert.Equal((0, 1), (result.Value, result.Outcomes[1][0]));
    }

    private static void Check(
        SmallTable small, BellNotation notation, (int Outcomes, int Settings)[] parties, Func<int[][], int[], bool> happens)
    {
        static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> factors) =>
            factors.Aggregate(
                (IEnumerable<T[]>)[[]], (lists, factor) => from list in lists from next in factor select (T[])[.. list, next]);
        long Twice(int[][] strategies) =>
            small.Entries.Where((_, p) => happens(strategies, small.Cells[p])).Sum(entry => entry!.Value);

        IEnumerable<int[]> StrategiesOf((int Outcomes, int Settings) party) =>
            Product(Enumerable.Repeat(Enumerable.Range(0, party.Outcomes), party.Settings));
        long[] values = [.. Product(parties.Select(StrategiesOf)).Select(Twice)];
        long best = notation.Sense == Sense.Maximize ? values.Max() : values.Min();
        BellResult result = Bell.LocalBound(small.Table, notation);
        Assert.Equal((SolveStatus.Optimal, new Rational(best, 2).CanonicalForm), (result.Status, result.ExactValue));
        Assert.Equal(parties.Select(party => party.Settings), result.Outcomes.Select(strategy => strategy.Count));
        Assert.Equal(best, Twice([.. result.Outcomes.Select(strategy => strategy.ToArray())]));
    }
}
