using System.Text.Json;

namespace FbpoGen.Cli.Tests;

/// <summary>The options of bell, biclique, factorize and l1pca.</summary>
public class ApplicationCommandTests : Workspace
{
    private const string Game = "1 1 1 1 1\n2 2 1 1 1\n1 1 1 2 1\n2 2 1 2 1\n1 1 2 1 1\n2 2 2 1 1\n1 2 2 2 1\n2 1 2 2 1\n";

    [Fact]
    public void Two_rows_are_two_settings_or_two_outcomes_of_one()
    {
        string table = Save("t.csv", "0,-1,-1\n-1,2,2\n-1,2,2\n");
        Assert.Equal("4", Optimum("bell", table, "--marginals", "--domain", "binary"));
        Assert.Equal("4", Optimum("bell", table, "--marginals", "--outcomes", "2"));
        Assert.Equal("0", Optimum("bell", table, "--marginals", "--outcomes", "3", "--plot", PathOf("t.svg")));
        AssertRefused(@"shape is 3 × 3\. That would fit with marginals", "bell", table, "--outcomes", "3");
    }

    [Fact]
    public void A_strategy_names_the_outcome_of_each_setting()
    {
        JsonElement answer = Json("bell", Save("t.tns", Game), "--probabilities", "--outcomes", "3", "--minimize");
        Assert.Equal("0", answer.GetProperty("value").GetString());
        Assert.Equal(6, answer.GetProperty("assignment").GetProperty("party2").GetArrayLength());
        Assert.Matches(@"^\[""[123]\|1"", ?""[123]\|2""\]$", answer.GetProperty("chosen").GetProperty("party1").GetRawText());
        Assert.Equal("1", Optimum("bell", PathOf("t.tns"), "--probabilities", "--minimize"));
    }

    [Fact]
    public void Outcomes_that_a_list_may_have_left_out_get_a_note()
    {
        Assert.Equal("", Run("bell", Save("t.tns", Game), "--probabilities").Error);
        Assert.Contains("2 and 1 outcomes", Run("bell", Save("u.tns", "2 1 1 1 -1\n1 1 2 2 -1\n"), "--probabilities").Error);
    }

    [Theory]
    [InlineData("above 1", "bell t.tns --outcomes 1")]
    [InlineData("--domain spin", "bell t.tns --outcomes 3 --domain spin")]
    [InlineData("neither --marginals", "bell t.tns --probabilities --marginals")]
    [InlineData("four for two parties", "bell t.csv --probabilities")]
    [InlineData("approximate rank", "bell t.csv --outcomes 3 --approximate-rank 1")]
    [InlineData("above 0", "biclique t.csv --min-rows 0")]
    [InlineData("need a matrix", "biclique t.tns --min-columns 2")]
    [InlineData("from 1 to 30", "factorize t.csv --rank 31")]
    [InlineData("columns, 2", "l1pca t.csv --components 3")]
    public void Options_that_do_not_fit_are_refused(string pattern, string line)
    {
        Save("t.tns", Game);
        Save("t.csv", "1,0\n1,1\n");
        AssertRefused(pattern, Words(line));
    }

    [Fact]
    public void Least_sizes_change_the_biclique_or_leave_none()
    {
        string table = Save("t.csv", "1,1,1,1,1\n1,1,0,0,0\n1,0,0,0,0\n");
        Assert.Equal("5", Optimum("biclique", table));
        Assert.Equal("4", Optimum("biclique", table, "--min-rows", "2"));
        Assert.Equal("3", Optimum("biclique", table, "--min-rows", "3"));
        Assert.Equal("infeasible", Json("biclique", table, "--min-rows", "2", "--min-columns", "3").GetProperty("status").GetString());
    }

    // The samples lie on the axes, so the second component is what the first, (4, 1)/√17, leaves: (16/√17)².
    [Fact]
    public void Each_component_has_its_own_value_signs_and_direction()
    {
        string table = Save("t.csv", "4,0\n-4,0\n0,1\n0,-1\n");
        JsonElement answer = Json("l1pca", table, "--components", "2", "--output", PathOf("out.csv"));
        Assert.Equal(
            ["68", "256/17"], answer.GetProperty("components").EnumerateArray().Select(next => next.GetProperty("value").GetString()));
        Assert.Equal(("optimal", "1412/17"), (answer.GetProperty("status").GetString(), answer.GetProperty("value").GetString()));
        Assert.Equal(4, answer.GetProperty("assignment").GetProperty("component2.rows").GetArrayLength());
        Assert.Equal(4 / Math.Sqrt(17), Math.Abs(answer.GetProperty("component2.direction")[1].GetDouble()), 1e-12);
        Assert.Contains("component1,,value,68", File.ReadAllLines(PathOf("out.csv")));
        Assert.False(Json("l1pca", table).TryGetProperty("components", out _));
    }
}
