using System.Numerics;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Stalls.TiedProblems;

namespace FbpoGen.Tests.Stalls;

/// <summary>No step of the recursion is too large to save, and pausing anywhere loses nothing.</summary>
public class StepTests
{
    [Theory]
    [InlineData(new[] { 9, 5 }, 3)]
    [InlineData(new[] { 4, 5, 4 }, 3)]
    [InlineData(new[] { 2, 3, 3, 3 }, 2)]
    public void On_any_axes_and_with_no_budget_the_tasks_find_the_optimum_of_brute_force(int[] sizes, int terms)
    {
        (int leaves, int nested) = (0, 0);
        var allowance = TimeSpan.FromMilliseconds(2);
        for (int seed = 0; seed < 52 * Problems.Scale; seed++)
        {
            var random = new RandomProblems(seed) { Limits = seed % 2 == 0, IsDense = true };
            Problem problem = random.Create(sizes, terms);
            if (random.Kind == DataKind.Wide || BruteForce.Optimum(problem) is not { } optimum)
                continue;
            if (!TryScale(problem, optimum, out Known known))
                continue;
            var choices = new Random(seed);
            SolveMethod AnyMethod(int depth) => choices.Next(3) == 0 ? SolveMethod.Enumerate : SolveMethod.Search;
            var steps = new SmallSteps(known.Part, AnyMethod, _ => choices.Next(), known.Optimum - 1);
            while (!steps.IsDone)
            {
                long[] path = steps.Step(budget: 0).Path;
                (leaves, nested) = (leaves + (TaskPaths.IsLeaf(path) ? 1 : 0), nested + (TaskPaths.IsNested(path) ? 1 : 0));

                // What is left must still bound the optimum, until that is found.
                if (choices.Next(50) == 0 && steps.Best.Value < known.Optimum)
                    Assert.True(steps.Engine.Bound(steps.Stage, steps.Best, known.Optimum + 9, allowance) >= known.Optimum);
            }

            Assert.Equal((seed, known.Optimum, known.Optimum), (seed, steps.Best.Value, known.Part.Evaluate(steps.Best.Selections)));
        }

        Assert.Equal((true, sizes.Length > 2), (leaves > 0, nested > 0));
    }

    [Fact]
    public void Leaves_among_ties_go_on_from_where_they_paused_or_start_again_on_other_items()
    {
        HashSet<Type> cursors = [];
        int unfinished = 0;
        for (int seed = 0; seed < 120 * Problems.Scale; seed++)
        {
            Problem problem = new TiedProblems(seed).Create(size: 24 + seed % 50, terms: 2 + seed % 2);
            if (!TryScale(problem, Optimum(problem), out Known known))
                continue;
            int dimension = new BlockForms(known.Part, 0).Rank, changes = seed % 4;
            long[] Changed(long[] path)
            {
                if (!TaskPaths.IsLeaf(path))
                    return path;
                (long[] cone, LeafCursor? cursor) = TaskPaths.ReadLeaf(path, dimension);
                cursors.Add(cursor!.GetType());

                if (changes-- <= 0)
                    return path;

                // The first makes the leaf list its cells. The second would end it at once, if it were believed.
                LeafCursor.AtPiece other = seed % 3 == 0 ? new(cursor.Fingerprint, 0) : new(cursor.Fingerprint + 1, 1L << 62);
                return [path[0], .. cone, .. other.ToPath()];
            }

            var steps = new SmallSteps(known.Part, _ => SolveMethod.Search, _ => seed / 2, known.Optimum - 1);
            for (int step = 0; step < 30_000 && !steps.IsDone; step++)
                steps.Step(budget: 0, Changed);
            if (steps.IsDone)
                Assert.Equal((seed, known.Optimum), (seed, steps.Best.Value));
            else
                unfinished++;
        }

        // Axes that are forced on the data can leave a leaf millions of branches. None of the first 120 seeds does that.
        Assert.InRange(unfinished, 0, Problems.Scale - 1);
        Assert.Equal(2, cursors.Count);
    }

    [Fact]
    public void A_leaf_of_thousands_of_distinct_ties_takes_little_memory_and_pauses()
    {
        // Every item of the large block ties once the small one has left out its penalty, and the tenths make the unit tiny.
        Block large = new("large", 6000) { Limits = [CountLimit.Exactly(5)] };
        Block small = new("small", 3) { Limits = [CountLimit.Exactly(1)] };
        var problem = new Problem([large, small], [
            new Term(On(large, _ => 1), new Factor(small, Weights.From(0.1, 0.3, 0.7))),
            new Term(On(large, item => item), new Factor(small, Weights.From(0, 0.1, -0.3))),
            new Term(On(large, item => item * item), new Factor(small, Weights.From(0, 0.7, 0.1)))], Sense.Minimize);
        Assert.True(TryScale(problem, problem.Solve().ExactValue, out Known known));
        var steps = new SmallSteps(known.Part, _ => SolveMethod.Search, _ => 0, known.Optimum);

        int leaves = 0;
        while (leaves < 3)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            (long[] path, TaskOutcome outcome) = steps.Step(budget: 1_000_000);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
            Assert.InRange(outcome.Work, 0, 50_000_000);
            leaves += TaskPaths.IsLeaf(path) ? 1 : 0;
        }
    }

    [Fact]
    public void A_long_search_under_a_small_block_is_cut_into_tasks()
    {
        IntegerProblem part = Problems.PartsOf(Problems.Dense([2, 1000, 1000], 8))[0];
        var steps = new SmallSteps(part, depth => depth == 0 ? SolveMethod.Enumerate : SolveMethod.Search, _ => 0, incumbent: 0);
        long work = 0;
        while (work < 100_000_000)
        {
            long step = steps.Step(budget: 1_000_000).Outcome.Work;
            Assert.InRange(step, 0, 30_000_000);
            work += step;
        }

        Assert.Contains(steps.Stage.Open, task => TaskPaths.IsNested(task.Path));
    }

    [Fact]
    public void A_task_under_a_block_in_a_tree_names_its_items_and_not_its_spare_slots()
    {
        int nested = 0;
        for (int seed = 0; seed < 6; seed++)
        {
            Problem problem = Problems.Dense([700, 5, 5], 2, seed: seed);
            Rational optimum = problem.Solve(new SolveOptions { Method = SolveMethod.Branch }).ExactValue;
            Assert.True(TryScale(problem, optimum, out Known known));
            var steps = new SmallSteps(known.Part, _ => SolveMethod.Search, _ => 0, known.Optimum - 1);
            while (!steps.IsDone)
                nested += TaskPaths.IsNested(steps.Step(budget: 0).Path) ? 1 : 0;
            Assert.Equal((seed, known.Optimum), (seed, steps.Best.Value));
        }

        Assert.NotEqual(0, nested);
    }

    [Theory]
    [InlineData(new long[] { -1 })]
    [InlineData(new long[] { -1, 1 })]
    [InlineData(new long[] { -1, 1L << 40, 0, 1 })]
    [InlineData(new long[] { -1, 1, 0, 99 })]
    [InlineData(new long[] { -1, 1, -1, 1, 0, 1 })]
    [InlineData(new long[] { -2, 0, 0 })]
    [InlineData(new long[] { -3, 0, 0 })]
    public void A_saved_path_that_names_nothing_is_refused(long[] path)
    {
        var steps = new SmallSteps(Problems.PartsOf(Problems.Dense([9, 9, 9], 2))[0], _ => SolveMethod.Search, _ => 0, incumbent: 0);
        Stage With(long[] saved) => steps.Stage with { Open = [new Subtask(saved, 1)] };
        Assert.NotNull(steps.Engine.Resume(With([-1, 1, 0, 1])));
        Assert.Null(steps.Engine.Resume(With(path)));
    }

    // The optimum on the scale of the problem's part, if presolve leaves just one, with several blocks.
    private static bool TryScale(Problem problem, Rational optimum, out Known known)
    {
        known = default;
        if (problem.Linked is not [var linked])
            return false;
        (Rational constant, IReadOnlyList<Part> parts) =
            Presolved.Of(new Draft(linked, problem.Sense), isMerged: false, StopSignal.Never);
        if (parts is not [{ Problem.Blocks.Length: > 1 } part])
            return false;
        Rational maximum = problem.Sense == Sense.Maximize ? optimum : -optimum;
        known = new Known(part.Problem, ((maximum - constant) / part.Unit).WholePart);
        return true;
    }

    private readonly record struct Known(IntegerProblem Part, BigInteger Optimum);
}
