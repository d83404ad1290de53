using FbpoGen.Applications;
using FbpoGen.Cluster;
using FbpoGen.Formats;
using FbpoGen.Modeling;

namespace FbpoGen.Cli.Tests;

/// <summary>The manual's C#, line for line.</summary>
[Collection(nameof(ClusterTests))]
public class SnippetTests : Workspace
{
    [Fact]
    public void The_run_time_API()
    {
        var rows = new Block("rows", 4) { Limits = [new CountLimit { AtMost = 2 }] };
        var columns = new Block("columns", 3, Domain.Spin);

        var problem = new Problem(
            [rows, columns],
            [
                new Term(new Factor(rows, [3, -1, 4, 1]), new Factor(columns, Weights.From(2.5, -7, 0.5))),
                new Term(-5, new Factor(rows, [1, 1, 1, 1])),
            ]);

        Solution best = problem.Solve(new SolveOptions { TimeLimit = TimeSpan.FromSeconds(10) });
        string summary = $"{best.Status}: {best.ExactValue}";         // Optimal: 60
        IReadOnlyList<int> chosen = best.Assignment.Chosen(rows);     // 0, 2
        Assert.Equal("Optimal: 60", summary);
        Assert.Equal([0, 2], chosen);
    }

    [Fact]
    public void An_explicit_polynomial()
    {
        var x = new Block("x", 3);
        var polynomial = new Polynomial(x, [new Monomial(4, 0, 1), new Monomial(-6, 0, 1, 2), new Monomial(3, 2)]);
        double optimum = polynomial.Solve().Value;                    // 4
        Assert.Equal(4, optimum);
    }

    [Fact]
    public void A_constraint_and_a_ratio()
    {
        var items = new Block("items", 3);
        Term[] price = [new Term(new Factor(items, [4, 5, 6]))];
        var perPrice = new Problem([items], [new Term(new Factor(items, [5, 7, 9]))])
        {
            Constraints = [new Constraint("budget", price, atLeast: 5, atMost: 10)],
            Denominator = [.. price, new Term(1)],
        };
        Solution thrifty = perPrice.Solve();                          // 9/7, from item 2
        double room = thrifty.Slacks[0].Slack;                        // 1, above the least
        Assert.Equal((new Rationals.Rational(9, 7), 1), (thrifty.ExactValue, room));
    }

    [Fact]
    public void The_applications()
    {
        Table chsh = Table.From(new[,] { { 1, 1 }, { 1, -1 } });
        BellResult bound = Bell.LocalBound(chsh);
        IReadOnlyList<int> alice = bound.Outcomes[0];

        Table table = Table.From(new[,] { { 1, 1, 0 }, { 1, 1, 1 }, { 0, 1, 1 } });
        SubmatrixResult biclique = Patterns.HeaviestBiclique(table);
        FactorizationResult factors = Factorization.Boolean(table, rank: 2);
        SubmatrixResult tall = Patterns.HeaviestBicliqueWithMinSize(table, minRows: 3, minColumns: 1);
        IReadOnlyList<L1PcaResult> directions = L1Pca.Components(table, count: 2);
        Assert.Equal((2, 2, 4, 0), (bound.Value, alice.Count, biclique.Value, factors.Value));
        Assert.Equal((3, 2, 17), (tall.Value, directions.Count, directions[0].Value));
    }

    [Fact]
    public void Reading_a_table()
    {
        string path = Save("sales.csv.gz", Samples.Gzip("shop,item,margin\nnorth,tea,3\nsouth,tea,-1\n"u8.ToArray()));
        TableFile sales = TableFile.Read(path, new TableOptions { Format = TableFormat.Edges });
        foreach (ReadNote note in sales.Notes)
            Console.Error.WriteLine(note);

        SubmatrixResult best = Patterns.MaxSumSubmatrix(sales.Table);
        IEnumerable<string> shops = best.Indices[0].Select(row => sales.LabelOf(0, row));
        Assert.Equal(["north"], shops);
    }

    [Fact]
    public void Long_solves()
    {
        var options = new SolveOptions { CheckpointPath = "bell.state", CheckpointInterval = TimeSpan.FromMinutes(1) };
        var x = new Block("x", 2);
        var problem = new Problem([x], [new Term(new Factor(x, [3, -1]))]);
        Assert.Equal(3, problem.Solve(options with { CheckpointPath = PathOf(options.CheckpointPath) }).Value);
    }

    // The default cluster's list of workers must be this test's own, and only on Linux can it be moved.
    [LinuxFact]
    public async Task Long_solves_on_a_cluster()
    {
        var x = new Block("x", 2);
        var problem = new Problem([x], [new Term(new Factor(x, [3, -1]))]);
        Environment.SetEnvironmentVariable("XDG_DATA_HOME", Folder);
        await using ClusterWorker worker = await ClusterWorker.StartAsync();
        await using ClusterClient cluster = await ClusterClient.ConnectAsync();
        Solution best = await problem.SolveAsync(new SolveOptions { Cluster = cluster });
        Assert.Equal(3, best.Value);
    }
}
