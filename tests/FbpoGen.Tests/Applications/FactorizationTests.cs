using System.Numerics;
using FbpoGen.Applications;
using FbpoGen.Bounds;
using FbpoGen.Heuristics.Components;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Applications;

public class FactorizationTests
{
    [Fact]
    public void A_response_is_the_best_pattern_for_every_index()
    {
        const int Rank = 5;
        for (int seed = 0; seed < 28; seed++)
        {
            var random = new Random(seed);
            var small = new SmallTable(seed, hasMissing: seed % 3 == 0);
            var model = new ComponentModel(small.Table.ToDense(), Rank, IsBoolean: seed / 7 % 2 == 0);
            var state = new ComponentState(model);
            for (int j = 0; j < small.Shape.Length; j++)
                Array.ConvertAll(state.Members[j], _ => random.Next(1 << Rank)).CopyTo(state.Members[j], 0);
            (int mode, int free) = (random.Next(small.Shape.Length), random.Next(1, 1 << Rank));
            int[] before = [.. state.Members[mode]];
            state.Respond(mode, free);

            Rational error = ErrorOf(small, state.Members, model.IsBoolean);
            Assert.Equal(error, model.ErrorAt(model.GainOf(state.Members.ToComponents(Rank))));
            for (int index = 0; index < before.Length; index++)
            {
                int response = state.Members[mode][index];
                Assert.Equal(before[index] & ~free, response & ~free);
                for (int pattern = 0; pattern < 1 << Rank; pattern++)
                {
                    state.Members[mode][index] = (response & ~free) | (pattern & free);
                    Assert.True(ErrorOf(small, state.Members, model.IsBoolean) >= error);
                }

                state.Members[mode][index] = response;
            }
        }
    }

    // The optimum is the factorized problem's, which is itself tested against brute force.
    [Fact]
    public void Isolated_sets_never_pass_the_optimum()
    {
        int forcing = 0;
        for (int seed = 0; seed < 48 * Problems.Scale; seed++)
        {
            int[] shape = seed % 4 == 0 ? [6, 3, 2] : [8, 7];
            Table table = seed % 3 == 0 ? new SmallTable(seed, shape, hasMissing: true).Table : Sparse(seed, shape, percent: 30);
            var model = new ComponentModel(table.ToDense(), 2 + seed / 2 % 2, IsBoolean: seed % 2 == 1);
            BigInteger most = model.MostGain(), loss = new IsolatedSets(model, most).ForcedLoss(StopSignal.Never);
            Outcome optimum =
                PatternProblem.TryCreate(model.Table, model.Rank, model.IsBoolean)!.Solve(new SolveClock(null, default), model.Empty);
            Assert.Equal(SolveStatus.Optimal, optimum.Status);
            Assert.True(model.ErrorAt(most - loss) <= optimum.Value);
            forcing += loss.Sign;
        }

        Assert.InRange(forcing, 24, int.MaxValue);
    }

    [Fact]
    public void The_identity_is_proved_at_a_rank_that_has_no_method()
    {
        Table identity = Table.FromDense([25, 25], Weights.From(Enumerable.Range(0, 625).Select(p => p % 26 == 0 ? 1 : 0)));
        FactorizationResult result = Factorization.Boolean(identity, 20);
        Assert.Equal((SolveStatus.Optimal, 5, 20), (result.Status, result.Value, result.Components.Count));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_build_up_for_a_higher_rank_is_never_worse(bool isBoolean)
    {
        DenseTable table = Sparse(1, [14, 12], percent: 40).ToDense();
        BigInteger GainAt(int rank)
        {
            var model = new ComponentModel(table, rank, isBoolean);
            return new ComponentSearch(model).Improve(new(0, model.Empty), ComponentSearch.BuildUpWork(model), StopSignal.Never).Value;
        }

        BigInteger[] gains = [.. Enumerable.Range(1, 12).Select(GainAt)];
        Assert.Equal(gains.Order(), gains);

        // A component for each column leaves no error.
        Assert.Equal(table.Numerators.SignedTotals().Positive, gains[^1]);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    public void Two_blocks_among_scattered_ones_are_found_and_proved(int seed)
    {
        var random = new Random(seed);
        int[] entries =
            [.. Enumerable.Range(0, 1600).Select(p => (p / 240 == p % 40 / 6 && p < 480) || random.Next(1000) < 45 ? 1 : 0)];
        var forever = new SolveOptions { TimeLimit = TimeSpan.MaxValue };
        FactorizationResult result = Factorization.Boolean(Table.FromDense([40, 40], Weights.From(entries)), 2, forever);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Value, 0, entries.Sum() - 72);
    }

    [Theory]
    [InlineData(9, null)]
    [InlineData(8, 0.2)]
    [InlineData(20, 0.2)]
    [InlineData(3, 0.0)]
    public void A_rank_past_the_reach_of_a_proof_gets_an_answer_and_a_bound(int rank, double? seconds)
    {
        var small = new SmallTable(4, [40, 36], hasMissing: true);
        var options = new SolveOptions { TimeLimit = seconds is { } limit ? TimeSpan.FromSeconds(limit) : null };
        FactorizationResult result = Factorization.Binary(small.Table, rank, options);
        Assert.Equal(seconds is null ? StopReason.Completed : StopReason.TimeLimit, result.StopReason);
        Assert.Equal(ErrorOf(small, Memberships.Of(result.Outcome.Chosen, small.Shape), isBoolean: false), result.ExactValue);
        Assert.InRange(result.Value, result.Bound, small.Entries.Count(entry => entry == 2));
        Assert.True(seconds is not null || result.Statistics.Warning!.Contains("none is tried", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_table_of_factors_that_is_stopped_at_once_is_no_worse_than_empty(int rank)
    {
        Table factor = Sparse(1, [3000, 6], percent: 20), table = Table.FromFactors(factor, factor);
        FactorizationResult result = Factorization.Binary(table, rank, new() { TimeLimit = TimeSpan.Zero });
        Assert.Equal(rank, result.Components.Count);
        Assert.True(result.ExactValue <= table.Core.SumOfSquares());
    }

    [Fact]
    public void A_problem_over_the_limit_is_not_built()
    {
        TableData table = Sparse(1, [60, 60], percent: 50).Core;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Null(PatternProblem.TryCreate(table, 8, isBoolean: true));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Fact]
    public void A_large_table_with_a_strong_pattern_is_proved_at_rank_one()
    {
        var random = new Random(1);
        bool[] flips = [.. Enumerable.Range(0, 1500 * 70).Select(_ => random.Next(20) == 0)];
        Table table =
            Table.FromDense([1500, 70], Weights.From(flips.Select((flip, p) => (p / 70 < 400 && p % 70 < 30) != flip ? 1 : 0)));
        FactorizationResult result = Factorization.Binary(table, 1);
        Assert.Equal((SolveStatus.Optimal, SolveMethod.Relax, flips.Count(flip => flip)),
            (result.Status, result.Statistics.Method, result.Value));
    }

    private static Table Sparse(int seed, int[] shape, int percent)
    {
        var random = new Random(seed);
        return Table.FromDense(
            shape, Weights.From(new int[(int)TableData.CountOf(shape)].Select(_ => random.Next(100) < percent ? 1 : 0)));
    }

    private static Rational ErrorOf(SmallTable small, Memberships members, bool isBoolean)
    {
        long Miss(int[] cell, long twice)
        {
            int covers = BitOperations.PopCount((uint)cell.Select((index, mode) => members[mode][index]).Aggregate((a, b) => a & b));
            return twice - 2 * Math.Min(covers, isBoolean ? 1 : covers);
        }

        long fourTimes =
            small.Cells.Zip(small.Entries, (cell, entry) => entry is { } twice ? Miss(cell, twice) : 0).Sum(miss => miss * miss);
        return new Rational(fourTimes, 4).CanonicalForm;
    }
}
