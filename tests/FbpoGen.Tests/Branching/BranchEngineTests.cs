using System.Numerics;
using FbpoGen.Methods.Branching;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Branching;

public class BranchEngineTests
{
    private static readonly VectorWidth[] Widths = Enum.GetValues<VectorWidth>();

    public static TheoryData<string, bool> Kinds { get; } = new()
    {
        { "small", false }, { "small", true }, { "medium", false }, { "medium", true }, { "huge", false }, { "huge", true },
        { "nearly tied", false }, { "nearly tied", true }, { "uneven", false }, { "uneven", true },
    };

    private static StopSignal Never => StopSignal.Never;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_optimum_is_that_of_exhaustive_search(string kind, bool limited)
    {
        var random = new Random(kind.Length + (limited ? 100 : 0));
        int[][] shapes = [[1, 1], [3, 2], [5, 6], [8, limited ? 6 : 40], [4, 4, 4], [5, 2, 5], [2, 2, 2, 2, 2], [4, 1, 4, 4]];
        for (int trial = 0; trial < 40; trial++)
        {
            IntegerProblem problem =
                BranchProblems.Random(random, shapes[trial % 8], random.Next(1, 7), limited, Weights(random, kind));
            BigInteger optimum = BranchProblems.Optimum(problem);
            foreach (VectorWidth width in Widths)
                AssertOptimal(
                    problem, optimum, RunInSlices(problem, width, optimum, budget: random.Next(2) * 300, guess: trial % 3 == 0));
        }
    }

    [Theory]
    [InlineData(13, 14, 0)]
    [InlineData(7, 600, 0)]
    [InlineData(4, 7, 10)]
    public void Deeper_trees_give_one_selection_on_any_number_of_threads(int first, int second, int third)
    {
        var random = new Random(first);
        for (int trial = 0; trial < 4; trial++)
        {
            int[] sizes = third == 0 ? [first, second] : [first, second, third];
            IntegerProblem problem =
                BranchProblems.Random(random, sizes, 5, false, Weights(random, trial == 0 ? "medium" : "small"));
            Candidate alone = Solve(problem, threads: 1, Goal.Optimum);
            AssertOptimal(problem, BranchProblems.Optimum(problem), alone);
            Assert.Equal(alone.Selections, Solve(problem, threads: 3, Goal.Optimum).Selections);
            Assert.Equal(alone.Value, RunInSlices(problem, VectorWidths.Widest, alone.Value, budget: 2000, guess: false).Value);
        }
    }

    // With one or two terms the bounds are often met exactly, so any that is one too low loses the optimum.
    [Theory]
    [InlineData(11, 12, 0)]
    [InlineData(5, 5, 6)]
    [InlineData(2, 10, 11)]
    public void An_optimum_one_above_the_incumbent_is_found(int first, int second, int third)
    {
        var random = new Random(first);
        for (int trial = 0; trial < 40; trial++)
        {
            int[] sizes = third == 0 ? [first, second] : [first, second, third];
            int least = trial % 4 < 2 ? 0 : -1;
            IntegerProblem problem = BranchProblems.Random(random, sizes, 1 + trial % 2, false, () => random.Next(least, 2));
            BigInteger optimum = BranchProblems.Optimum(problem);
            AssertOptimal(problem, optimum, Solve(problem, threads: 1, Goal.Optimum, incumbent: optimum - 1));
        }
    }

    [Fact]
    public void Inner_suffixes_are_solved_within_limits()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 8; trial++)
        {
            IntegerProblem limited = BranchProblems.Random(random, [4, 10, 11], 3, true, Weights(random, "small"));
            IntegerProblem problem = limited with { Blocks = [.. limited.Blocks[..2], new IntegerBlock("z", 11, null)] };
            AssertOptimal(problem, BranchProblems.Optimum(problem), Solve(problem, threads: 2, Goal.Optimum));
        }
    }

    [Fact]
    public void Huge_terms_that_cancel_leave_an_exact_table()
    {
        var random = new Random(6);
        IntegerProblem problem = BranchProblems.Random(random, [8, 9], 5, false, Weights(random, "small"));
        IntegerTerm huge = BranchProblems.Random(random, [8, 9], 1, false, Weights(random, "huge")).Terms[0];
        IntegerProblem buried = problem with { Terms = [huge, .. problem.Terms, huge with { Coefficient = -huge.Coefficient }] };
        Assert.Equal(0, RowTable.Build(BranchPlan.For(buried)!, VectorWidths.Widest, new WorkMeter(Never))!.LaneError);
        AssertOptimal(buried, BranchProblems.Optimum(problem), Solve(buried, threads: 1, Goal.Optimum));
    }

    [Fact]
    public void The_Mermin_inequality_has_its_known_bound_and_all_its_symmetries()
    {
        const int Parties = 14;
        IntegerForm[] settings = [new(IntegerVector.Own(new long[] { 2, 0 }), -1), new(IntegerVector.Own(new long[] { 0, 2 }), -1)];
        var problem = new IntegerProblem(
            [.. Enumerable.Repeat(new IntegerBlock("party", 2, null), Parties)],
            [
                .. Enumerable.Range(0, 1 << Parties).Where(mask => int.PopCount(mask) % 2 == 1).Select(mask => new IntegerTerm(
                    2 - int.PopCount(mask) % 4, [.. Enumerable.Range(0, Parties).Select(party => settings[mask >> party & 1])])),
            ]);
        Assert.All(BranchPlan.For(problem)!.Levels, level => Assert.True(level.IsMirrored));
        AssertOptimal(problem, 1 << (Parties / 2), Solve(problem, threads: 2, Goal.Optimum));
    }

    [Fact]
    public void A_gap_leaves_nothing_that_reaches_the_target()
    {
        var random = new Random(7);
        var goal = new Goal(new Rational(1, 5), Rational.Zero);
        for (int trial = 0; trial < 20; trial++)
        {
            IntegerProblem problem = BranchProblems.Random(random, [8, 10], 6, false, Weights(random, "medium"));
            Assert.True(BranchProblems.Optimum(problem) < goal.Target(Solve(problem, threads: 1, goal).Value));
        }
    }

    [Fact]
    public void A_stop_before_the_table_is_built_keeps_the_start_and_a_valid_bound()
    {
        var random = new Random(8);
        IntegerProblem problem = BranchProblems.Random(random, [6, 6], 3, false, Weights(random, "small"));
        var engine = new BranchEngine(BranchPlan.For(problem)!, VectorWidths.Widest);
        var stop = new StopSignal(TimeSpan.Zero, CancellationToken.None);
        Candidate start = BranchProblems.Start(problem);
        Assert.Same(start, engine.Guess(start, stop));
        Stage stage = new TaskRunner(engine, 2, stop, null).Run(engine.Begin(start), Goal.Optimum, isBrief: false);
        Assert.NotEmpty(stage.Open);
        Assert.True(engine.Bound(stage, start, problem.IntervalBound(), TimeSpan.Zero) >= BranchProblems.Optimum(problem));
    }

    [Fact]
    public void A_table_that_would_not_fit_has_no_plan()
    {
        var random = new Random(9);
        Assert.Null(BranchPlan.For(BranchProblems.Random(random, [20_000, 20_000], 1, false, () => 1)));
        Assert.NotNull(BranchPlan.For(BranchProblems.Random(random, [20_000, 12], 1, false, () => 1)));
    }

    private static Func<BigInteger> Weights(Random random, string kind) => kind switch
    {
        "small" => () => random.Next(-2, 3),
        "medium" => () => random.Next(-300, 301),
        "huge" => () => BigInteger.Pow(random.NextInt64(), 9) * random.Next(-1, 2),
        "nearly tied" => () => random.Next(-1, 2) * BigInteger.Pow(3, 45) + random.Next(-1, 2),
        _ => () => random.Next(-3, 4) * BigInteger.Pow(1000, random.Next(3)),
    };

    private static void AssertOptimal(IntegerProblem problem, BigInteger optimum, Candidate found)
    {
        Assert.Equal(optimum, found.Value);
        Assert.Equal(optimum, problem.Evaluate(found.Selections));
        Assert.All(problem.Blocks.Zip(found.Selections), pair => Assert.True(BranchProblems.Allows(pair.First, pair.Second)));
    }

    // There is no guess, so the search has to find the optimum by itself.
    private static Candidate Solve(IntegerProblem problem, int threads, Goal goal, BigInteger? incumbent = null)
    {
        var engine = new BranchEngine(BranchPlan.For(problem)!, VectorWidths.Widest);
        var runner = new TaskRunner(engine, threads, Never, null);
        Candidate start = BranchProblems.Start(problem), best = start with { Value = incumbent ?? start.Value };
        for (Stage? stage = engine.Begin(best); stage is not null; stage = engine.Advance(stage, best))
        {
            stage = runner.Run(stage, goal, isBrief: false);
            best = stage.IsAuxiliary ? best : stage.Incumbent;
        }

        return best;
    }

    // Tiny budgets suspend and split the tasks at every kind of node.
    private static Candidate RunInSlices(IntegerProblem problem, VectorWidth width, BigInteger optimum, long budget, bool guess)
    {
        var engine = new BranchEngine(BranchPlan.For(problem)!, width);
        ITaskWorker worker = engine.CreateWorker(Never);
        Candidate best = guess ? engine.Guess(BranchProblems.Start(problem), Never) : BranchProblems.Start(problem);
        for (Stage? stage = engine.Begin(best); stage is not null; stage = engine.Advance(stage, best))
        {
            Assert.True(engine.Bound(stage, best, problem.IntervalBound(), TimeSpan.FromMilliseconds(0.2)) >= optimum);
            Assert.InRange(engine.ShareDone(stage), 0, 1);
            for (var open = new Stack<Subtask>(stage.Open); open.TryPop(out Subtask? task);)
            {
                TaskOutcome outcome =
                    worker.Run(new TaskOrder(stage.Index, stage.Facts, task, stage.Incumbent.Value, Goal.Optimum, budget));
                Assert.True(outcome.Rest.Sum(rest => rest.Share) <= task.Share * (1 + 1e-9));
                stage = stage with { Incumbent = outcome.Better ?? stage.Incumbent };
                foreach (Subtask rest in outcome.Rest)
                    open.Push(rest);
            }

            best = stage.IsAuxiliary ? best : stage.Incumbent;
        }

        return best;
    }
}
