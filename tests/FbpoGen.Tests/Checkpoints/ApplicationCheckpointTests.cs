using FbpoGen.Applications;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Checkpoints;

public sealed class ApplicationCheckpointTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("fbpo-test-").FullName;

    private SolveOptions Options => new() { CheckpointPath = Path.Combine(_folder, "state") };

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData("cut")]
    [InlineData("biclique")]
    [InlineData("least")]
    [InlineData("factorization")]
    [InlineData("components")]
    public void A_solve_that_is_stopped_again_and_again_ends_at_the_optimum(string kind)
    {
        SolveResult whole = Solve(kind, new SolveOptions());
        SolveResult? resumed = null;
        for (TimeSpan limit = TimeSpan.FromMilliseconds(1); resumed?.Status != SolveStatus.Optimal; limit *= 1.5)
        {
            try
            {
                resumed = Solve(kind, Options with { TimeLimit = limit });
            }
            catch (NoSolutionFoundException) when (kind == "least")
            {
                continue;
            }

            Assert.DoesNotContain("starts again", resumed.Statistics.Warning ?? "");
        }

        Assert.Equal(whole.ExactValue, Solve(kind, Options).ExactValue);
        SolveResult again = Solve(kind, Options);
        Assert.Equal((whole.ExactValue, SolveStatus.Optimal, 0), (again.ExactValue, again.Status, again.Statistics.Nodes));
    }

    [Fact]
    public void A_factorization_with_no_proof_keeps_its_best_answer()
    {
        Table table = Ones(30, 24, percent: 40);
        FactorizationResult first = Factorization.Boolean(table, 9, Options);
        Assert.True(Factorization.Boolean(table, 9, Options with { TimeLimit = TimeSpan.Zero }).ExactValue <= first.ExactValue);
        Assert.Throws<CheckpointException>(() => Factorization.Binary(table, 9, Options));
    }

    [Fact]
    public void A_factorization_with_no_time_for_a_proof_shares_a_file_with_its_own_proof_only()
    {
        SolveOptions atOnce = Options with { TimeLimit = TimeSpan.Zero };
        Factorization.Boolean(Ones(14, 11, percent: 40), 2, atOnce);
        Assert.Equal(SolveStatus.Optimal, Factorization.Boolean(Ones(14, 11, percent: 40), 2, Options).Status);
        Assert.Throws<CheckpointException>(() => Factorization.Boolean(Ones(14, 11, percent: 60), 2, atOnce));
    }

    [Fact]
    public void Another_table_or_size_of_a_biclique_is_refused()
    {
        Patterns.HeaviestBiclique(Ones(9, 9, percent: 40), Options);
        Assert.Throws<CheckpointException>(() => Patterns.HeaviestBiclique(Ones(9, 9, percent: 60), Options));
        Assert.Throws<CheckpointException>(() => Patterns.HeaviestBicliqueWithMinSize(Ones(9, 9, percent: 40), 2, 2, Options));
    }

    private static Table Ones(int rows, int columns, int percent)
    {
        var random = new Random(1);
        return Table.FromDense([rows, columns], Weights.From(new int[rows * columns].Select(_ => random.Next(100) < percent ? 1 : 0)));
    }

    // The graph is a dense core with a tail, so its reduction is saved too.
    private static SolveResult Solve(string kind, SolveOptions options)
    {
        var random = new Random(1);
        IEnumerable<(int, int, Rational)> edges =
            from a in Enumerable.Range(0, 70)
            from b in Enumerable.Range(0, a)
            where a < 60 ? random.Next(2) == 0 : b == a - 1
            select (a, b, Rational.One);
        return kind switch
        {
            "cut" => MaxCut.Solve(70, edges, options),
            "biclique" => Patterns.HeaviestBiclique(Ones(60, 60, percent: 55), options),
            "least" => Patterns.HeaviestBicliqueWithMinSize(Ones(60, 60, percent: 55), 7, 7, options),
            "factorization" => Factorization.Boolean(Ones(30, 14, percent: 35), 2, options),
            _ => L1Pca.Components(
                Table.FromDense([60, 6], Weights.From(new int[360].Select(_ => random.Next(-99, 99)))), 2, default, options)[1],
        };
    }
}
