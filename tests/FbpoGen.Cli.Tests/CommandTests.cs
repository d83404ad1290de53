using System.Text.Json;
using System.Text.RegularExpressions;
using FbpoGen.Cli.Output;

namespace FbpoGen.Cli.Tests;

public class CommandTests : Workspace
{
    [Fact]
    public void The_answer_has_the_keys_and_values_of_the_stored_one()
    {
        JsonElement answer = Json("solve", Stored("problem-1.json"), "--threads", "1", "--start", Stored("solution-1.json"));
        foreach (JsonProperty stored in JsonDocument.Parse(
            File.ReadAllText(Stored("solution-1.json"))).RootElement.EnumerateObject())
        {
            JsonElement value = answer.GetProperty(stored.Name);
            Assert.True(stored.Name is "seconds" or "method"
                ? value.ValueKind == stored.Value.ValueKind
                : JsonElement.DeepEquals(value, stored.Value), stored.Name);
        }
    }

    [Fact]
    public void Csv_output_keeps_labels_from_being_formulas()
    {
        string table = Save("t.csv", "n,\"=SUM(A1,A2)\",@b\n-x,1,-2\n+y,3,-4\n");
        Assert.Equal("4", Optimum("submatrix", table, "--output", PathOf("out.csv")));
        Assert.Equal(
            ["block,index,label,value", ",,status,optimal", ",,value,4", ",,bound,4", "rows,0,'-x,1", "rows,1,'+y,1",
                "columns,0,\"'=SUM(A1,A2)\",1", "columns,1,'@b,0"],
            File.ReadAllLines(PathOf("out.csv")));
    }

    [Fact]
    public void Limits_that_cannot_be_met_are_an_answer()
    {
        string path = Save(
            "p.json", """{"format":"fbpo/1","blocks":[{"name":"few","size":2,"limits":[{"atLeast":3}]}],"terms":[]}""");
        foreach (string command in new[] { "solve", "explain" })
            Assert.Matches(
                "^{ \"status\": \"infeasible\", \"reason\": \".*few.*\", \"conflict\": .*few.* }\n$",
                Run(command, path, "--json").Output);
    }

    [Fact]
    public void An_interrupt_gives_the_best_so_far_after_an_early_warning()
    {
        var random = new Random(1);
        string graph = "390 9000\n"
            + string.Concat(Enumerable.Range(0, 9000).Select(_ => $"{1 + random.Next(390)} {1 + random.Next(390)} 1\n"));
        using StringWriter output = new(), error = new();
        var terminal = new Terminal
        {
            OpenInput = () => Stream.Null,
            Output = output,
            Error = error,
            CatchSignals = () => new StopRequests(new CancellationToken(canceled: true), CancellationToken.None),
        };
        Assert.Equal(0, Tool.Run(["maxcut", Save("g.txt", graph), "--json"], terminal));
        Assert.Matches("\"feasible\".*\"stopReason\": \"cancelled\"", output.ToString());
        Assert.Contains("unlikely to finish", error.ToString());
    }

    [Fact]
    public void A_terminal_shows_the_value_the_bound_the_gap_and_the_share_done()
    {
        using var error = new StringWriter();
        var terminal =
            new Terminal { OpenInput = () => Stream.Null, Output = TextWriter.Null, Error = error, IsWatched = () => true };
        using (var line = new ProgressLine(terminal))
            line.Report(new SolveProgress { Elapsed = TimeSpan.FromSeconds(3), ExactValue = 200, ExactBound = 210, ShareDone = 0.25 });
        Assert.Matches("^\r3 s  best 200  bound 210  gap 5%  25.0% done\r +\r$", error.ToString());
    }

    [Fact]
    public void Every_command_has_an_example()
    {
        string[] commands = [.. Regex.Matches(Run("--help").Output, @"Example: fbpo (\w+)").Select(match => match.Groups[1].Value)];
        Assert.Equal(13, commands.Distinct().Count());
        Assert.All(commands, command => Assert.Contains($"Example: fbpo {command} ", Run(command, "--help").Output));
    }

    [Fact]
    public void Tables_come_from_standard_input_or_factors_and_can_be_reshaped()
    {
        Assert.Contains("Value   2\n", RunWithInput("1 1\n1 -1\n", "bell", "-").Output);
        Assert.Equal("10", Optimum("bell", "--factors", Save("a.csv", "1,0\n0,1\n"), Save("b.csv", "1,2\n3,-4\n1,1\n0,-2\n")));
        string table = Save("t.csv", "n,p,q,r\na,1,-9,2\nb,3,1,-7\n");
        Assert.Contains(
            "rows (1 of 2): r\ncolumns (1 of 2): a\n", Run("submatrix", table, "--columns", "2-", "--transpose").Output);
        Assert.Equal("2", Optimum("submatrix", table, "--standardize"));
        Assert.Equal("12", Optimum("l1pca", table, "--standardize"));
    }

    [Fact]
    public void A_large_rounded_table_is_proved_with_no_option_and_pointed_to_one_only_if_it_is_stopped()
    {
        string table = Save("t.csv", string.Concat(Enumerable.Range(1, 60).Select(i =>
            string.Join(',', Enumerable.Range(1, 60).Select(j => $"{Math.Cos(i * i - Math.Sqrt(j)):0.000000}")) + "\n")));
        JsonElement proved = Json("bell", table), nearby = Json("bell", table, "--approximate-rank", "auto");
        Assert.Equal(("optimal", "relax"), (proved.GetProperty("status").GetString(), proved.GetProperty("method").GetString()));
        Assert.Equal(nearby.GetProperty("value").GetString(), proved.GetProperty("value").GetString());
        Assert.InRange(nearby.GetProperty("gap").GetDouble(), 0, 1e-5);
        Assert.Equal("", Run("bell", table).Error);
        Assert.Contains("--approximate-rank 2", Run("bell", table, "--time-limit", "0").Error);
    }

    [Fact]
    public void Control_characters_do_not_reach_a_csv_answer()
    {
        Assert.Equal(
            "3", Optimum("submatrix", Save("t.csv", "n,p\n\"a\u001B[2J\r\nb\",1\n\u0007=1+1,2\n"), "--output", PathOf("a.csv")));
        Assert.Equal(["rows,0,a [2J  b,1", "rows,1,' =1+1,1"], File.ReadAllLines(PathOf("a.csv"))[4..6]);
    }
}
