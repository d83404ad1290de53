using FbpoGen.Modeling;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;

namespace FbpoGen.Tests.Scheduling;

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

    private void AssertRefused(string pattern, Problem problem, SolveOptions options)
    {
        byte[] before = File.ReadAllBytes(FilePath);
        Assert.Matches(pattern, Assert.Throws<CheckpointException>(() => problem.Solve(options)).Message);
        Assert.Equal(before, File.ReadAllBytes(FilePath));
    }
}
