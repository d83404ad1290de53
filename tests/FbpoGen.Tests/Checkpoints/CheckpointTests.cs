using FbpoGen.Checkpoints;
using FbpoGen.Modeling;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Checkpoints;

public sealed class CheckpointTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("fbpo-test-").FullName;

    private string FilePath => Path.Combine(_folder, "state");

    private SolveOptions Options => new() { CheckpointPath = FilePath };

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData(SolveMethod.Branch, new[] { 26, 28 }, 40, false)]
    [InlineData(SolveMethod.Branch, new[] { 10, 11, 12 }, 20, true)]
    [InlineData(SolveMethod.Search, new[] { 60, 70 }, 5, false)]
    [InlineData(SolveMethod.Enumerate, new[] { 30, 40 }, 4, false)]
    [InlineData(SolveMethod.Relax, new[] { 90, 100 }, 6, false)]
    [InlineData(SolveMethod.Relax, new[] { 30, 30, 30 }, 3, false)]
    [InlineData(SolveMethod.Pick, new[] { 22, 100 }, 9, true)]
    public void A_solve_that_is_stopped_again_and_again_ends_at_the_optimum(SolveMethod method, int[] sizes, int terms, bool limits)
    {
        Problem problem = new RandomProblems(1) { Kind = DataKind.Generic, Limits = limits }.Create(sizes, terms);
        Solution whole = problem.Solve(new SolveOptions { Method = method }), resumed;
        SolveOptions options = Options with { Method = method, TimeLimit = TimeSpan.FromMilliseconds(1) };
        do
        {
            resumed = problem.Solve(options = options with { TimeLimit = options.TimeLimit * 1.3 });
            Assert.True((whole.ExactValue - resumed.ExactValue).Sign * (whole.ExactValue - resumed.ExactBound).Sign <= 0);
        }
        while (resumed.Status != SolveStatus.Optimal);
        Assert.Equal(whole.ExactValue, resumed.ExactValue);

        // A stop's own pass over the open tasks can prove the optimum and still leave them in the file.
        problem.Solve(options with { TimeLimit = null });
        Solution again = problem.Solve(options with { TimeLimit = null, Threads = 1 });
        Assert.Equal((whole.ExactValue, SolveStatus.Optimal, 0), (again.ExactValue, again.Status, again.Statistics.Nodes));
        Assert.Equal([FilePath], Directory.GetFiles(_folder));
    }

    [Fact]
    public void Every_small_problem_resumes_to_its_optimum()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Problem problem = new RandomProblems(seed) { Squares = seed % 3 == 0 }.Small();
            File.Delete(FilePath);
            Assert.Equal(problem.Solve().ExactValue, problem.Solve(Options).ExactValue);
            Assert.Equal(problem.Solve().ExactValue, problem.Solve(Options).ExactValue);
        }
    }

    [Fact]
    public void Damage_anywhere_is_reported_and_the_file_is_left_alone()
    {
        Problem problem = Sample(1);
        problem.Solve(Options);
        byte[] good = File.ReadAllBytes(FilePath);
        for (int at = 0; at < good.Length; at += 3)
        {
            foreach (byte[] bad in new[] { good[..at], [.. good[..at], (byte)(good[at] ^ 4), .. good[(at + 1)..]] })
            {
                File.WriteAllBytes(FilePath, bad);
                AssertRefused("damaged|not a checkpoint", problem, Options);
            }
        }
    }

    [Fact]
    public void Another_problem_gap_or_method_is_refused()
    {
        Problem problem = Sample(1);
        SolveOptions options = Options with { Method = SolveMethod.Branch, RelativeGap = 0.5 };
        problem.Solve(options);
        AssertRefused("another problem", Sample(2), options);
        AssertRefused("another problem", new Problem(problem.Blocks, [.. problem.Terms, new Term(1)], problem.Sense), options);
        AssertRefused("another gap", problem, options with { RelativeGap = 0 });
        AssertRefused("another method", problem, options with { Method = SolveMethod.Search });
    }

    [Fact]
    public void A_saved_plan_is_followed_whatever_the_planner_would_choose_now()
    {
        Problem problem = Problems.Dense([20, 200], 3);
        Solution first = problem.Solve(Options with { Method = SolveMethod.Enumerate });
        Rewrite(solve => solve with { Method = SolveMethod.Auto });
        Solution resumed = problem.Solve(Options);
        Assert.NotEqual(SolveMethod.Enumerate, problem.Explain().Method);
        Assert.Equal(
            (first.ExactValue, SolveMethod.Enumerate, 0), (resumed.ExactValue, resumed.Statistics.Method, resumed.Statistics.Nodes));
    }

    [Theory]
    [InlineData(SolveMethod.Branch, 6)]
    [InlineData(SolveMethod.Exhaustive, 27)]
    public void A_polynomial_keeps_its_saved_formulation(SolveMethod method, int side)
    {
        IEnumerable<Monomial> ofRankTwo =
            from i in Enumerable.Range(0, side)
            from j in Enumerable.Range(0, side)
            select new Monomial((i % 7 - 2) * (j % 5 - 1) - (i % 3 - 1) * (j % 4), i, side + j);
        var polynomial = new Polynomial(new Block("x", 2 * side), ofRankTwo);
        Solution first = polynomial.Solve(Options with { Method = method });
        Rewrite(solve => solve with { Method = SolveMethod.Auto });
        SolveStatistics resumed = polynomial.Solve(Options).Statistics;
        Assert.NotEqual(method == SolveMethod.Exhaustive, polynomial.Explain().Method == SolveMethod.Exhaustive);
        Assert.Equal((first.Statistics.Method, 0, null), (resumed.Method, resumed.Nodes, resumed.Warning));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_search_that_cannot_be_taken_up_starts_again_from_the_saved_selection_and_says_so(bool hasOtherNumbers)
    {
        Problem problem = Sample(1);
        Rational optimum = problem.Solve(Options).ExactValue;
        RewriteParts(part => hasOtherNumbers ? part with { Numbers = [1] } : part with { LayoutHash = [1] });
        Assert.Equal(optimum, problem.Solve(Options, new CancellationToken(canceled: true)).ExactValue);
        Solution resumed = problem.Solve(Options);
        Assert.Equal((optimum, SolveStatus.Optimal), (resumed.ExactValue, resumed.Status));
        Assert.Contains("starts again", resumed.Statistics.Warning);
        Assert.Null(problem.Solve(Options).Statistics.Warning);
    }

    [Fact]
    public void A_search_that_was_pruned_with_a_wider_gap_proves_nothing()
    {
        Problem problem = Sample(1);
        problem.Solve(Options);
        RewriteParts(part => part with { Goal = new Goal(new Rational(1, 2), Rational.Zero) });
        Assert.Contains("starts again", problem.Solve(Options).Statistics.Warning);
    }

    [Fact]
    public void A_saved_value_that_its_selection_does_not_have_is_damage()
    {
        Problem problem = Sample(1);
        problem.Solve(Options);
        RewriteParts(part => part with
        {
            Stage = part.Stage with { Incumbent = part.Stage.Incumbent with { Value = part.Stage.Incumbent.Value + 1 } },
        });
        AssertRefused("damaged", problem, Options);
    }

    [Fact]
    public void The_same_objective_in_other_terms_is_the_same_problem()
    {
        Problem problem = Sample(1);
        Rational optimum = problem.Solve(Options).ExactValue;
        Term[] halves = [.. problem.Terms.Select(term => new Term(term.Coefficient / 2, [.. term.Factors]))];
        Assert.Equal(optimum, new Problem(problem.Blocks, [.. halves, .. halves], problem.Sense).Solve(Options).ExactValue);
    }

    [Fact]
    public void A_search_goes_on_in_its_saved_parts_when_presolve_makes_others()
    {
        // The same products in another order are another part, with other coordinates.
        Problem problem = new RandomProblems(3) { Kind = DataKind.Parallel, IsDense = true }.Create([40, 50], 4);
        var reordered = new Problem(problem.Blocks, problem.Terms.Reverse(), problem.Sense);
        SolveOptions options = Options with { Method = SolveMethod.Search };
        Solution first = problem.Solve(options);
        byte[] saved = CheckpointFile.Read(FilePath)[0].Split;

        Solution resumed = reordered.Solve(options);

        Assert.Equal((first.ExactValue, 0, null), (resumed.ExactValue, resumed.Statistics.Nodes, resumed.Statistics.Warning));
        Assert.Equal(saved, CheckpointFile.Read(FilePath)[0].Split);
        File.Delete(FilePath);
        reordered.Solve(options);
        Assert.NotEqual(saved, CheckpointFile.Read(FilePath)[0].Split);
    }

    [Fact]
    public void Saved_parts_that_are_not_the_objective_are_damage()
    {
        Problem problem = Sample(1);
        problem.Solve(Options);
        Rewrite(solve => solve with { Split = [.. solve.Split[..^20], (byte)(solve.Split[^20] ^ 2), .. solve.Split[^19..]] });
        AssertRefused("damaged", problem, Options);
    }

    [Fact]
    public void Relax_goes_on_with_its_saved_fits_and_axes_at_any_width()
    {
        Problem problem = Methods.HighRankProblems.OfTable(Methods.HighRankProblems.Rounded([60, 70], 3, 4, seed: 1), Domain.Spin);
        Solution first = problem.Solve(Options);
        Solution resumed = problem.Solve(Options with { Width = Numerics.VectorWidth.Scalar });
        Assert.Equal(
            (first.ExactValue, SolveMethod.Relax, 0, null),
            (resumed.ExactValue, resumed.Statistics.Method, resumed.Statistics.Nodes, resumed.Statistics.Warning));

        RewriteParts(part => part with { Layout = part.Layout[..^8] });
        AssertRefused("damaged", problem, Options);
    }

    [Fact]
    public void Equal_parts_each_keep_their_own_search_under_a_gap()
    {
        Block[] blocks = [.. Enumerable.Range(0, 4).Select(j => new Block($"b{j}", 3))];
        var problem = new Problem(blocks, blocks.Chunk(2).SelectMany(pair => new Term[]
        {
            new(new Factor(pair[0], [3, -2, 5]), new Factor(pair[1], [1, -4, 2])),
            new(new Factor(pair[0], [-3, 7, 1]), new Factor(pair[1], [6, 1, -5])),
        }));
        SolveOptions options = Options with { RelativeGap = 0.1 };
        Solution first = problem.Solve(options), again = problem.Solve(options);
        Assert.Equal((first.ExactBound, 0, null), (again.ExactBound, again.Statistics.Nodes, again.Statistics.Warning));
    }

    [Fact]
    public void A_later_format_is_refused_as_such()
    {
        byte[] body = [.. "fbpo checkpoint\n"u8, 3, 0, 0, 0];
        File.WriteAllBytes(FilePath, [.. body, .. System.Security.Cryptography.SHA256.HashData(body)]);
        AssertRefused("format 3, which needs a later", Sample(1), Options);
    }

    [Fact]
    public void A_place_that_cannot_be_written_fails_at_once()
    {
        string missing = Path.Combine(_folder, "missing", "state");
        Assert.StartsWith(missing, Assert.Throws<IOException>(() =>
            Sample(1).Solve(Options with { CheckpointPath = missing })).Message, StringComparison.Ordinal);
        Assert.Throws<CheckpointException>(() => Sample(1).Solve(Options with { CheckpointPath = _folder }));
    }

    [Fact]
    public void A_write_that_fails_halfway_keeps_the_good_file()
    {
        File.WriteAllText(FilePath, "good");
        IOException error = Assert.Throws<IOException>(() => AtomicFile.Write(FilePath, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device.");
        }));
        Assert.Equal($"{FilePath}: The file cannot be written. No space left on device.", error.Message);
        Assert.Equal(["good"], Directory.GetFiles(_folder).Select(File.ReadAllText));
    }

    private static Problem Sample(int seed) => new RandomProblems(seed) { Kind = DataKind.Generic }.Create([9, 10], 3);

    private void Rewrite(Func<SavedSolve, SavedSolve> change) =>
        CheckpointFile.Write(FilePath, [.. CheckpointFile.Read(FilePath).Select(change)]);

    private void RewriteParts(Func<SavedPart, SavedPart> change) =>
        Rewrite(solve => solve with { Parts = [.. solve.Parts.Select(change)] });

    private void AssertRefused(string pattern, Problem problem, SolveOptions options)
    {
        byte[] before = File.ReadAllBytes(FilePath);
        Assert.Matches(pattern, Assert.Throws<CheckpointException>(() => problem.Solve(options)).Message);
        Assert.Equal(before, File.ReadAllBytes(FilePath));
    }
}
