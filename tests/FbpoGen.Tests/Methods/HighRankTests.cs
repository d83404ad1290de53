using System.Numerics;
using FbpoGen.Applications;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Bounds;
using FbpoGen.Tests.Solving;
using static FbpoGen.Tests.Methods.HighRankProblems;

namespace FbpoGen.Tests.Methods;

/// <summary>Relax and Pick against Search and Branch, beyond the sizes that brute force reaches.</summary>
public class HighRankTests
{
    private static readonly VectorWidth[] Widths = Enum.GetValues<VectorWidth>();

    /// <summary>The seeds go through every kind of data: tied, dependent and badly scaled too.</summary>
    [Theory]
    [InlineData(SolveMethod.Relax, new[] { 150, 150 }, 2, false, false)]
    [InlineData(SolveMethod.Relax, new[] { 60, 70 }, 3, false, false)]
    [InlineData(SolveMethod.Relax, new[] { 30, 30, 30 }, 2, false, false)]
    [InlineData(SolveMethod.Relax, new[] { 12, 12, 12, 12 }, 2, false, false)]
    [InlineData(SolveMethod.Relax, new[] { 30, 40 }, 2, true, false)]
    [InlineData(SolveMethod.Relax, new[] { 12, 12, 12 }, 2, true, false)]
    [InlineData(SolveMethod.Relax, new[] { 60 }, 3, false, true)]
    [InlineData(SolveMethod.Relax, new[] { 25, 25 }, 2, true, true)]
    [InlineData(SolveMethod.Pick, new[] { 14, 90 }, 4, true, false)]
    [InlineData(SolveMethod.Pick, new[] { 7, 12, 12 }, 2, true, false)]
    [InlineData(SolveMethod.Pick, new[] { 16 }, 4, true, true)]
    [InlineData(SolveMethod.Pick, new[] { 9, 14 }, 3, true, true)]
    public void Differential_medium_problems_have_the_optimum_of_Search(
        SolveMethod method, int[] sizes, int terms, bool limits, bool squares)
    {
        foreach ((int seed, Problem problem) in Seeded(sizes, terms, limits, squares, seeds: 13))
        {
            var options = new SolveOptions { Method = method, Threads = 1 + seed % 3, Width = Widths[seed / 3 % Widths.Length] };
            Solution solution = problem.Solve(options), searched = problem.Solve(new SolveOptions { Method = SolveMethod.Search });
            Assert.Equal((seed, SolveStatus.Optimal, searched.ExactValue), (seed, solution.Status, solution.ExactValue));
        }
    }

    /// <summary>
    /// A guess or a core finds nearly every optimum, which would hide a bound that prunes too much. So there are none here.
    /// </summary>
    [Theory]
    [InlineData(SolveMethod.Relax, new[] { 8, 9 }, 6, false, false)]
    [InlineData(SolveMethod.Relax, new[] { 5, 5, 5 }, 3, false, false)]
    [InlineData(SolveMethod.Relax, new[] { 3, 3, 3, 3 }, 3, false, false)]
    [InlineData(SolveMethod.Relax, new[] { 8, 9 }, 4, true, false)]
    [InlineData(SolveMethod.Relax, new[] { 7, 7 }, 4, true, true)]
    [InlineData(SolveMethod.Pick, new[] { 10, 30 }, 6, true, false)]
    [InlineData(SolveMethod.Pick, new[] { 5, 5, 5 }, 3, true, false)]
    [InlineData(SolveMethod.Pick, new[] { 7, 7 }, 4, true, true)]
    public void Differential_the_optimum_is_found_from_an_incumbent_one_below_it(
        SolveMethod method, int[] sizes, int terms, bool limits, bool squares)
    {
        foreach ((int seed, Problem problem) in Seeded(sizes, terms, limits, squares, seeds: 26))
        {
            foreach (IntegerProblem part in Problems.PartsOf(problem).Where(part => part.Blocks.Length > 1))
                AssertFindsOptimumFromBelow(part, method, SolveMethod.Branch, seed);
        }
    }

    [Theory]
    [InlineData(SolveMethod.Relax, new[] { 300, 300 }, 4, null)]
    [InlineData(SolveMethod.Relax, new[] { 80, 80, 80 }, 3, null)]
    [InlineData(SolveMethod.Relax, new[] { 200, 200 }, 3, 40)]
    [InlineData(SolveMethod.Pick, new[] { 200, 200 }, 4, 5)]
    public void Differential_so_it_is_on_large_blocks(SolveMethod method, int[] sizes, int rank, int? atMost)
    {
        for (int seed = 0; seed < 4 * Problems.Scale; seed++)
            AssertFindsOptimumFromBelow(Problems.PartsOf(Falling(sizes, rank, 1, atMost, seed))[0], method, SolveMethod.Search, seed);
    }

    [Theory]
    [InlineData(SolveMethod.Relax, new[] { 28, 40 }, null, null)]
    [InlineData(SolveMethod.Relax, new[] { 28, 40 }, 3, null)]
    [InlineData(SolveMethod.Relax, new[] { 28, 40 }, 2, null)]
    [InlineData(SolveMethod.Relax, new[] { 8, 8, 12 }, 3, null)]
    [InlineData(SolveMethod.Relax, new[] { 40, 28 }, 3, 9)]
    [InlineData(SolveMethod.Pick, new[] { 40, 28 }, 7, 4)]
    public void Differential_a_rounded_table_has_the_optimum_of_Branch(SolveMethod method, int[] shape, int? decimals, int? atMost)
    {
        for (int seed = 0; seed < 4 * Problems.Scale; seed++)
        {
            Problem problem = OfTable(Rounded(shape, rank: 2, decimals, seed), seed % 2 == 0 ? Domain.Binary : Domain.Spin, atMost);
            IntegerProblem part = Problems.PartsOf(problem)[0];
            Assert.NotEmpty(new PreparedPart(part).Fitted(Exactly.Never).Remainders);
            AssertFindsOptimumFromBelow(part, method, SolveMethod.Branch, seed);
        }
    }

    [Fact]
    public void A_rounded_table_times_a_sum_over_another_block_has_the_optimum_of_Branch()
    {
        Problem table = OfTable(Rounded([26, 30], rank: 2, decimals: 3, seed: 1), Domain.Binary);
        var channels = new Block("channels", 3);
        Factor reach = new(channels, [5, -2, 3]), fees = new(channels, [-9, 40, -70]);
        var problem = new Problem(
            [.. table.Blocks, channels],
            [.. table.Terms.Select(term => new Term(term.Coefficient, [.. term.Factors, reach])), new Term(fees)]);
        IntegerProblem part = Problems.PartsOf(problem)[0];
        Assert.NotEmpty(new PreparedPart(part).Fitted(Exactly.Never).Remainders);
        AssertFindsOptimumFromBelow(part, SolveMethod.Relax, SolveMethod.Branch, seed: 0);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(6)]
    [InlineData(3)]
    public void A_table_of_rank_three_but_for_rounding_is_planned_and_proved_as_such(int? decimals)
    {
        Problem problem = OfTable(Rounded([200, 200], rank: 3, decimals, seed: 2), Domain.Binary);
        SolvePlan plan = problem.Explain();
        Assert.Equal((SolveMethod.Relax, null), (plan.Method, plan.Warning));
        Assert.All(plan.Parts.Single(), block => Assert.Equal(3, block.Rank));
        Assert.Equal(SolveStatus.Optimal, problem.Solve().Status);
    }

    [Fact]
    public void So_is_a_table_with_three_modes()
    {
        Problem problem = OfTable(Rounded([30, 30, 30], rank: 3, decimals: null, seed: 1), Domain.Binary);
        Assert.Equal(3, new PreparedPart(Problems.PartsOf(problem)[0]).Fitted(Exactly.Never).Terms.Length);
        Assert.Equal(SolveStatus.Optimal, problem.Solve().Status);
    }

    [Theory]
    [InlineData(SolveMethod.Relax, new[] { 400, 400 }, 32, null)]
    [InlineData(SolveMethod.Relax, new[] { 600, 600, 600 }, 12, null)]
    [InlineData(SolveMethod.Pick, new[] { 400, 400 }, 32, 6)]
    public void Auto_chooses_the_method_and_the_selection_does_not_depend_on_the_thread_count(
        SolveMethod method, int[] sizes, int rank, int? atMost)
    {
        Problem problem = Falling(sizes, rank, 1, atMost);
        (SolveStatus, SolveMethod, long, string) Outcome(int threads)
        {
            Solution solution = problem.Solve(new SolveOptions { Threads = threads });
            string chosen = string.Join(';', problem.Blocks.Select(block => string.Join(',', solution.Assignment.Chosen(block))));
            return (solution.Status, solution.Statistics.Method, solution.Statistics.Nodes, chosen);
        }

        (SolveStatus status, SolveMethod ran, _, _) = Assert.Single(new[] { 1, 2, 5 }.Select(Outcome).Distinct());
        Assert.Equal((SolveStatus.Optimal, method), (status, ran));
    }

    [Fact]
    public void A_block_that_chooses_nearly_all_is_picked_by_what_it_leaves_out()
    {
        Problem free = Falling([150, 150], rank: 4);
        var most = new Block("x1", 150) { Limits = [new CountLimit { AtLeast = 146 }] };
        var problem = new Problem(
            [free.Blocks[0], most],
            free.Terms.Select(term => new Term(term.Coefficient, term.Factors[0], new Factor(most, term.Factors[1].Weights))));
        Solution picked = problem.Solve(new SolveOptions { Method = SolveMethod.Pick });
        Assert.Equal(SolveMethod.Pick, picked.Statistics.Method);
        Assert.Equal(problem.Solve(new SolveOptions { Method = SolveMethod.Search }).ExactValue, picked.ExactValue);
    }

    [Fact]
    public void Rows_that_are_too_many_to_keep_give_the_same_optimum()
    {
        Problem problem = Falling([3000, 3000], rank: 3, power: 1, lastAtMost: 2);
        Assert.Equal(
            problem.Solve(new SolveOptions { Method = SolveMethod.Search }).ExactValue,
            problem.Solve(new SolveOptions { Method = SolveMethod.Pick }).ExactValue);
    }

    /// <summary>A few overlapping patterns, on which Branch takes a tiny share of its estimate.</summary>
    [Fact]
    public void Branch_has_a_turn_beside_a_method_that_only_looks_better()
    {
        var random = new Random(1);
        int[,] marks = new int[100, 17];
        for (int row = 0; row < 100; row++)
        {
            for (int column = 0; column < 17; column++)
                marks[row, column] = (row % 3 == column % 3 ? 1 : 0) ^ (random.Next(12) == 0 ? 1 : 0);
        }

        FactorizationResult result = Factorization.Boolean(Table.From(marks), rank: 3);
        Assert.Equal((SolveStatus.Optimal, SolveMethod.Branch), (result.Status, result.Statistics.Method));
    }

    [Fact]
    public void Pick_gives_way_where_no_block_chooses_few() =>
        Assert.Equal(SolveMethod.Search, Falling([100, 100], rank: 3).Explain(new SolveOptions { Method = SolveMethod.Pick }).Method);

    private static IEnumerable<(int Seed, Problem Problem)> Seeded(int[] sizes, int terms, bool limits, bool squares, int seeds)
    {
        for (int seed = 0; seed < seeds * Problems.Scale; seed++)
        {
            // Data this wide is all in BigInteger, and too slow for a quick test.
            var random = new RandomProblems(seed) { Limits = limits, Squares = squares, IsDense = seed % 2 == 0 };
            Problem problem =
                random.Create(random.Kind == DataKind.Wide ? Array.ConvertAll(sizes, size => Math.Min(size, 4)) : sizes, terms);
            if (Record.Exception(() => problem.Explain()) is not InfeasibleException)
                yield return (seed, problem);
        }
    }

    private static void AssertFindsOptimumFromBelow(IntegerProblem part, SolveMethod method, SolveMethod reference, int seed)
    {
        var whole = new Restriction(part, [.. part.Blocks.Take(part.Originals).Select(block => Fixing.None(block.Size))]);
        Candidate any = whole.Expand(whole.AnyValid());
        BigInteger optimum = Run(part, reference, any, VectorWidths.Widest, optimum: null).Value;
        Candidate found = Run(part, method, any with { Value = optimum - 1 }, Widths[seed % Widths.Length], optimum);
        Assert.Equal(
            (seed, optimum, optimum, true), (seed, found.Value, part.Evaluate(found.Selections), part.Allows(found.Selections)));
    }

    // With an optimum given, every step is a task of its own, so each node passes through its saved form, and every bound is checked.
    private static Candidate Run(IntegerProblem part, SolveMethod method, Candidate best, VectorWidth width, BigInteger? optimum)
    {
        PartPlan plan = Planner.Plan(new PreparedPart(part), method, layout: null, Exactly.Never);
        IEngine engine = plan.CreateEngine!(new EngineSetup(width, TakesShortcuts: false), Exactly.Never);
        ITaskWorker worker = engine.CreateWorker(Exactly.Never);
        BigInteger interval = part.IntervalBound();
        void AssertBoundHolds(Stage saved) =>
            Assert.True(engine.Bound(engine.Resume(saved)!, saved.Incumbent, interval, TimeSpan.Zero) >= optimum);

        Assert.True(optimum is null || plan.Method == method);
        for (Stage? stage = engine.Begin(best); stage is not null; stage = engine.Advance(stage, best))
        {
            var queue = new TaskQueue(stage, Goal.Optimum);
            for (int done = 0; queue.Claim() is { } ticket; done++)
            {
                if (optimum is not null && done < 200)
                    AssertBoundHolds(queue.Snapshot());
                queue.Complete(ticket, worker.Run(optimum is null ? ticket.Order : ticket.Order with { Budget = 0 }));
            }

            stage = queue.Snapshot();
            best = !stage.IsAuxiliary && stage.Incumbent.Value > best.Value ? stage.Incumbent : best;
        }

        return best;
    }
}
