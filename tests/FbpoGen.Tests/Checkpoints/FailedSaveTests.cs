using FbpoGen.Applications;
using FbpoGen.Checkpoints;
using FbpoGen.Modeling;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;

namespace FbpoGen.Tests.Checkpoints;

/// <summary>Saves fail here because their folder is moved away, which stops even an administrator.</summary>
public sealed class FailedSaveTests : IDisposable
{
    private static readonly Problem Small = new RandomProblems(1) { Kind = DataKind.Generic }.Create([9, 10], 3);
    private static readonly Table Mixed = Table.From(new[,] { { 3, -5, 1 }, { -4, -6, 2 }, { 1, 2, -1 } });

    private readonly string _root = Directory.CreateTempSubdirectory("fbpo-test-").FullName;

    public FailedSaveTests() => Directory.CreateDirectory(Folder);

    private string Folder => Path.Combine(_root, "here");

    private string Elsewhere => Path.Combine(_root, "away");

    private string FilePath => Path.Combine(Folder, "state");

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_last_save_that_fails_keeps_the_solution_and_the_older_file(bool isResumed)
    {
        if (isResumed)
            Small.Solve(new SolveOptions { CheckpointPath = FilePath });
        string? lastWarning = null;

        Solution solution = Small.Solve(Watched(report =>
        {
            lastWarning = report.Warning;
            MoveAway();
        }));

        Assert.Equal((Small.Solve().ExactValue, SolveStatus.Optimal), (solution.ExactValue, solution.Status));
        AssertNotSaved(solution);
        Assert.Equal(solution.Statistics.CheckpointError, lastWarning);
        MoveBack();
        Solution resumed = Small.Solve(new SolveOptions { CheckpointPath = FilePath });
        Assert.Equal((solution.ExactValue, null), (resumed.ExactValue, resumed.Statistics.CheckpointError));
    }

    [Fact]
    public void A_save_that_fails_on_the_way_is_a_warning_until_a_later_one_succeeds()
    {
        Problem endless = new RandomProblems(1) { Kind = DataKind.Generic }.Create([90, 90], 90);
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        bool hasFailed = false, hasRecovered = false;
        SolveOptions options = Watched(report =>
        {
            bool isFailing = report.Warning?.Contains("not saved", StringComparison.Ordinal) == true;
            hasFailed |= isFailing;
            hasRecovered |= hasFailed && !isFailing && !stop.IsCancellationRequested;
            if (hasRecovered)
                stop.Cancel();
            else if (hasFailed)
                MoveBack();
            else
                MoveAway();
        });

        Solution solution = endless.Solve(
            options with { Method = SolveMethod.Branch, CheckpointInterval = TimeSpan.FromMilliseconds(1), Threads = 1 }, stop.Token);

        Assert.True(hasRecovered);
        Assert.Equal((StopReason.Cancelled, null), (solution.StopReason, solution.Statistics.CheckpointError));
        Assert.NotEmpty(CheckpointFile.Read(FilePath).Single().Parts);
    }

    [Fact]
    public void A_job_goes_on_when_its_second_solve_cannot_make_its_first_save()
    {
        SubmatrixResult norm = Patterns.CutNorm(Mixed, Watched(_ => MoveAway()));

        Assert.Equal((Patterns.CutNorm(Mixed).ExactValue, SolveStatus.Optimal), (norm.ExactValue, norm.Status));
        AssertNotSaved(norm);
    }

    [Fact]
    public void A_job_reports_a_lost_save_of_its_first_solve_though_the_second_is_saved()
    {
        bool hasFailed = false;

        SubmatrixResult norm = Patterns.CutNorm(Mixed, Watched(report =>
        {
            hasFailed |= report.Warning is not null;
            if (hasFailed)
                MoveBack();
            else
                MoveAway();
        }));

        AssertNotSaved(norm);
        Assert.Equal(2, CheckpointFile.Read(FilePath).Length);
    }

    [Fact]
    public void A_job_goes_on_when_its_file_is_spoilt_between_its_solves()
    {
        SubmatrixResult norm = Patterns.CutNorm(Mixed, Watched(_ => File.WriteAllText(FilePath, "another program's")));

        Assert.Equal(Patterns.CutNorm(Mixed).ExactValue, norm.ExactValue);
        Assert.Contains("not a checkpoint", norm.Statistics.CheckpointError);
    }

    [Fact]
    public void Every_application_passes_a_failed_save_on()
    {
        Func<SolveOptions, SolveResult>[] applications =
        [
            options => Bell.LocalBound(Mixed, options: options),
            options => Patterns.MaxSumSubmatrix(Mixed.WithApproximateRank(1), options),
            options => Patterns.HeaviestBiclique(Mixed, options),
            options => Factorization.Binary(Mixed, 2, options),
            options => L1Pca.FirstComponent(Mixed, options: options),
            options => MaxCut.Solve(3, [(0, 1, 2), (1, 2, 3)], options),
            options => Quadratic.SolveBipartite(Mixed, [1, 0, 0], [0, 1, 0], options),
        ];
        foreach (Func<SolveOptions, SolveResult> solve in applications)
        {
            AssertNotSaved(solve(Watched(_ => MoveAway())));
            MoveBack();
            File.Delete(FilePath);
        }
    }

    [Fact]
    public void A_blocked_rename_is_tried_until_the_block_is_gone()
    {
        // A folder in the file's place blocks a rename on every system.
        Directory.CreateDirectory(FilePath);
        int pauses = 0;

        AtomicFile.Write(FilePath, stream => stream.Write("new"u8), _ =>
        {
            if (++pauses == 3)
                Directory.Delete(FilePath);
        });

        Assert.Equal(3, pauses);
        Assert.Equal(["new"], Directory.GetFiles(Folder).Select(File.ReadAllText));
    }

    [Fact]
    public void A_rename_that_stays_blocked_fails_and_leaves_nothing_behind()
    {
        Directory.CreateDirectory(FilePath);

        IOException error = Assert.Throws<IOException>(() => AtomicFile.Write(FilePath, stream => stream.Write("new"u8), _ => { }));

        Assert.StartsWith($"{FilePath}: The file cannot be written.", error.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    private SolveOptions Watched(Action<SolveProgress> watch) =>
        new() { CheckpointPath = FilePath, Progress = new DirectProgress(watch) };

    private void MoveAway() => MoveIfThere(Folder, Elsewhere);

    private void MoveBack() => MoveIfThere(Elsewhere, Folder);

    private static void MoveIfThere(string from, string to)
    {
        if (Directory.Exists(from))
            Directory.Move(from, to);
    }

    private void AssertNotSaved(SolveResult result)
    {
        Assert.StartsWith($"The checkpoint was not saved. {FilePath}: ", result.Statistics.CheckpointError, StringComparison.Ordinal);
        Assert.Equal(result.Statistics.CheckpointError, result.Statistics.Warning);
    }
}
