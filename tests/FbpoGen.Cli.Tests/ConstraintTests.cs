using System.Text.Json;

namespace FbpoGen.Cli.Tests;

/// <summary>Constraints, alternatives and ratios in files. The expected values are worked out from the 64 selections.</summary>
public class ConstraintTests : Workspace
{
    private const string Denominator =
        "\"denominator\": [{ \"factors\": [{ \"block\": \"gear\", \"weights\": [1, 2, 3, 4], \"constant\": 1 }] }], \"constraints\"";

    private static string Trip => Stored("constrained.json");

    // Each valid selection's value and weight, by plain arithmetic.
    private static (int Value, int Weight, int Gear)[] Valid { get; } =
    [
        .. from gear in Enumerable.Range(0, 16)
           from days in (int[][])[[1, -1], [-1, 1], [1, 1]]
           where Sum(gear, 12, 8, 3, 30) <= 30 && Sum(gear, 1, 1, 0, 0) * (days[0] + days[1] + 2) is >= 1 and <= 6
           select (Sum(gear, 10, 7, 4, 20) * (days[0] + 2 * days[1] + 3) - 5 * days[0] - 50 * days[1],
               1 + Sum(gear, 1, 2, 3, 4), gear),
    ];

    private static string Best => $"{Valid.Max(next => next.Value)}";

    [Fact]
    public void An_answer_gives_the_slacks_and_check_agrees()
    {
        Outcome solved = Run("solve", Trip, "--output", PathOf("best.json"));

        Assert.Contains($"Value   {Best}\n", solved.Output);
        Assert.EndsWith("Slack: budget = 3.5, constraint 2 = 2\n", solved.Output);
        Assert.Equal(
            """[{ "name": "budget", "slack": "7/2" }, { "name": "2", "slack": "2" }]""",
            Json("check", Trip, PathOf("best.json")).GetProperty("slacks").GetRawText());
        Assert.Equal(2, Json("explain", Trip).GetProperty("constraints").GetInt32());
    }

    [Fact]
    public void Check_names_a_broken_constraint()
    {
        Outcome outcome = Run("check", Trip, Save("s.json", """{ "assignment": { "gear": [1, 0, 0, 1], "days": [1, -1] } }"""));

        Assert.Contains("breaks constraint 'budget': its sum is 21, but must be at most 15", outcome.Output);
        Assert.Contains("budget = -6", outcome.Output);
    }

    [Theory]
    [InlineData("json")]
    [InlineData("opb")]
    [InlineData("pip")]
    public void Converting_keeps_the_constraints(string format)
    {
        Assert.Equal(0, Run("convert", Trip, PathOf($"there.{format}")).Code);
        Assert.Equal(0, Run("convert", PathOf($"there.{format}"), PathOf("back.json")).Code);

        Assert.Equal((Best, Best), (Optimum("solve", PathOf($"there.{format}")), Optimum("solve", PathOf("back.json"))));
    }

    [Theory]
    [InlineData("p.opb", "min: 3 x1 +2 x2 +4 x3;\n1 x1 +2 x2 +3 x3 >= 3;", "4")]
    [InlineData("p.opb", "min: 1 x1 +1 x2 -1 x3;\n1 x1 x2 +1 ~x3 >= 1;", "0")]
    [InlineData("p.opb", "min: 2 x1 +3 x2 +2 x3;\n1 x1 1 x2 >= 1;\n1 x3 1 x2 >= 1;", "3")]
    [InlineData("p.pip", "Maximize\n 3 x + 4 y\nSubject to\n budget: 2 x + 3 y <= 4\nBinary\n x y\nEnd", "4")]
    [InlineData("p.pip", "Minimize\n s\nSubject to\n s - x + y = 0\nBinary\n x y\nEnd", "0")]
    public void Weights_products_and_crossing_counts_are_read(string name, string text, string optimum) =>
        Assert.Equal(optimum, Optimum("solve", Save(name, text)));

    [Fact]
    public void The_best_few_are_listed_in_order()
    {
        static IEnumerable<string?> Values(JsonElement answer) =>
            answer.GetProperty("alternatives").EnumerateArray().Select(next => next.GetProperty("value").GetString());

        Assert.Equal(
            Valid.Select(next => next.Value).OrderDescending().Select(value => $"{value}"),
            Values(Json("solve", Trip, "--top", "99")));
        Assert.Equal(
            Valid.GroupBy(next => next.Gear, next => next.Value).Select(same => same.Max()).OrderDescending().Take(3)
                .Select(value => $"{value}"),
            Values(Json("solve", Trip, "--top", "3", "--distinct", "gear")));
        Assert.EndsWith(
            "The best 2, proved:\n1. 87, as above\n2. 79\n   gear drops: map\n", Run("solve", Trip, "--top", "2").Output);
    }

    [Fact]
    public void A_table_has_a_column_for_each_alternative()
    {
        Run("solve", Trip, "--top", "2", "--why-not", "days:1", "--output", PathOf("out.csv"));

        string[] lines = File.ReadAllLines(PathOf("out.csv"));
        Assert.Equal(["block,index,label,value,alternative 2,with days:1", ",,value,87,79,39"], [lines[0], lines[2]]);
        Assert.Contains("gear,3,'=kayak,0,0,0", lines);
        Assert.Contains(",0,slack of budget,3.5,5,3.5", lines);
    }

    [Fact]
    public void Why_not_gives_the_difference_or_the_conflict()
    {
        JsonElement with = Json("solve", Trip, "--why-not", "days:1").GetProperty("whyNot");

        Assert.Equal(
            ("-48", """["42", "-90"]"""), (with.GetProperty("difference").GetString(), with.GetProperty("terms").GetRawText()));
        Assert.EndsWith(
            "constraint 'budget'; constraint 2; the requirement of '=kayak' in 'gear'.\n",
            Run("solve", Trip, "--why-not", "gear:=kayak").Output);
    }

    [Fact]
    public void An_infeasible_answer_lists_the_conflict()
    {
        JsonElement answer = Json("solve", Save("p.json", File.ReadAllText(Trip).Replace("\"atMost\": 15", "\"atMost\": 3")));

        Assert.Equal("infeasible", answer.GetProperty("status").GetString());
        Assert.Equal(
            ["budget", "2"], answer.GetProperty("conflict").EnumerateArray().Select(rule => rule.GetProperty("name").GetString()));
    }

    [Fact]
    public void A_solve_that_is_stopped_with_nothing_says_so()
    {
        // This is a subset sum of the hard kind.
        var random = new Random(1);
        string terms = string.Join(" ", Enumerable.Range(1, 60).Select(k => $"+{random.NextInt64(1L << 50)} x{k}"));
        string path = Save("p.opb", $"min: 1 x1;\n{terms} = {(15L << 50) + 1};");

        JsonElement answer = Json("solve", path, "--time-limit", "0.1");

        Assert.Equal("unknown", answer.GetProperty("status").GetString());
        Assert.False(answer.TryGetProperty("assignment", out _));
    }

    [Fact]
    public void A_ratio_is_solved_and_stays_in_JSON()
    {
        string path = Save("p.json", File.ReadAllText(Trip).Replace("\"constraints\"", Denominator));
        (int value, int weight, _) = Valid.MaxBy(next => (double)next.Value / next.Weight);

        Assert.Equal(0, Run("convert", path, PathOf("copy.json")).Code);
        Assert.Equal(new Rationals.Rational(value, weight), Rationals.Rational.Parse(Optimum("solve", PathOf("copy.json"))));
        AssertRefused("ratio, which only a .json file can hold", "convert", path, PathOf("p.pip"));
        AssertRefused("ratio, which a polynomial cannot hold", "convert", path, PathOf("p.opb"));
        AssertRefused("denominator", "solve", Save("q.json", File.ReadAllText(path).Replace("\"constant\": 1 ", "\"constant\": -1 ")));
    }

    [Theory]
    [InlineData("--distinct gear", "--distinct needs --top")]
    [InlineData("--top 0", "whole number above 0")]
    [InlineData("--top 2 --distinct gaer", "no block 'gaer'. The blocks are 'gear', 'days'")]
    [InlineData("--why-not gear:boat", "no item 'boat'")]
    public void A_wrong_option_is_refused(string options, string pattern) =>
        AssertRefused(pattern, ["solve", Trip, .. options.Split(' ')]);

    private static int Sum(int bits, params int[] weights) => weights.Where((_, k) => (bits >> k & 1) == 1).Sum();
}
