using System.Text;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Tests;

public class ProblemFileTests : Workspace
{
    [Theory]
    [InlineData("12", "12")]
    [InlineData("-0.125", "-1/8")]
    [InlineData("1e-30", "1/1000000000000000000000000000000")]
    [InlineData("2.50E+3", "2500")]
    [InlineData("\"-6/4\"", "-3/2")]
    [InlineData("\"1.5/-0.5\"", "-3")]
    [InlineData("9223372036854775808", "9223372036854775808")]
    [InlineData("-9223372036854775808", "-9223372036854775808")]
    [InlineData("-1.000000000000000000e+01", "-10")]
    [InlineData("0.10000000000000000001", "10000000000000000001/100000000000000000000")]
    [InlineData("\"\\u0037\"", "7")]
    public void Numbers_are_read_as_written(string text, string expected)
    {
        Problem problem = ProblemReader.Read(
            FileOf("p.json", Text($$"""[{"factors":[{"block":"left","weights":[{{text}}, 1]}]}]""")));
        Assert.Equal([expected, "1"], problem.Terms[0].Factors[0].Weights.Select(Exact.Format));
    }

    [Theory]
    [InlineData(
        """[{"factors":[{"block":"left","weights":[1,2]},{"block":"left","weights":[2,-1]}]}]""", "line 3.*two factors.*left")]
    [InlineData(
        """[{"coefficient":-1,"factors":[{"block":"left","weights":[1,2]},{"block":"left","weights":[1,2]}]}]""", "line 3.*square")]
    [InlineData("""[{"factors":[{"block":"lfet","weights":[1,2]}]}]""", "line 3.*lfet")]
    [InlineData("""[{"factors":[{"block":"left","weights":[1,2,3]}]}]""", "left.*3 weights")]
    [InlineData("""[{"factors":[{"block":"left","weights":[1,"1/0"]}]}]""", "'1/0' divides by zero")]
    [InlineData("""[{"factors":[{"block":"left","weights":[1,1e999999999999]}]}]""", "exponent")]
    [InlineData("""[{"factors":[{"block":"left","weights":[1,null]}]}]""", "number for 'weights'")]
    [InlineData("""[{"factors":[{"block":"left","weights":[1 2]}]}]""", "line 3.*not valid JSON")]
    [InlineData("[{\"factors\":[{\"block\":\"left\",\"weights\":[1,\n2]}],\n\"factor\":1}]", "line 5.*'factor' is not a key")]
    [InlineData("""[{"factors":[],"factors":[]}]""", "twice")]
    [InlineData("""[{"factors":""", "line 3")]
    [InlineData("[]} {", "line 3.*not valid JSON")]
    public void A_bad_term_is_refused_with_its_line(string terms, string pattern) =>
        AssertRefused(pattern, "solve", Save("p.json", Text(terms)));

    [Theory]
    [InlineData("\"size\":2000000000", "limit.*size")]
    [InlineData("\"size\":1.5", "whole number")]
    [InlineData("\"size\":2,\"domian\":\"spin\"", "line 2.*domian")]
    [InlineData("\"size\":2,\"labels\":[\"a\"]", "1 labels")]
    [InlineData("\"size\":2,\"required\":[2]", "no index 2")]
    [InlineData("\"size\":2,\"limits\":[{}]", "exactly")]
    [InlineData("\"size\":2,\"limits\":[{\"exactly\":1,\"atMost\":2}]", "exactly")]
    public void A_bad_block_is_refused(string block, string pattern) =>
        AssertRefused(pattern, "solve", Save("p.json", Text("[]", block)));

    [Fact]
    public void Numbers_that_would_swell_over_one_denominator_are_refused()
    {
        string weights = "1e-9999,1e9999" + string.Concat(Enumerable.Repeat(",1", 99_998));
        AssertRefused("limit of 256 MB", "solve",
            Save("p.json", Text($$"""[{"factors":[{"block":"left","weights":[{{weights}}]}]}]""", "\"size\":100000")));
    }

    [Fact]
    public void Long_coefficients_count_against_the_same_limit()
    {
        string terms = string.Join(',', Enumerable.Repeat("""{"coefficient":1e10000,"factors":[]}""", 70_000));
        AssertRefused("limit of 256 MB", "solve", Save("p.json", Text($"[{terms}]")));
    }

    [Fact]
    public void The_stored_solution_has_its_stored_value_in_any_encoding_and_after_rewriting()
    {
        string text = File.ReadAllText(Stored("problem-1.json"));
        using var rewritten = new StringWriter();
        ProblemWriter.Write(ProblemReader.Read(FileOf("p.json", text)), rewritten);
        byte[][] forms = [Encoding.UTF8.GetBytes(text), [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text)],
            Encoding.UTF8.GetBytes(rewritten.ToString())];
        foreach (byte[] form in forms)
        {
            Outcome outcome = Run("check", Save("p.json", form), Stored("solution-1.json"), "--json");
            Assert.Equal(new Outcome(0, "{ \"status\": \"feasible\", \"value\": \"22083/8\" }\n", ""), outcome);
            string broken = Save("s.json", """{"assignment":{"x":[1,1,0],"y":[1,1],"z":[0,0,1,1]}}""");
            Assert.Contains("2 chosen in group '1'", Json("check", PathOf("p.json"), broken).GetProperty("reason").GetString());
        }
    }

    [Theory]
    [InlineData("""{"assignment":{"x":[1,1,0],"y":[0,1],"z":[0,1,0,0]}}""", "'y' takes the values -1 and 1")]
    [InlineData("""{"assignment":{"x":[1,1],"y":[1,1],"z":[0,1,0,0]}}""", "'x' has 3 variables, but 2")]
    [InlineData("""{"assignment":{"x":[1,1,0],"y":[1,1]}}""", "no values for block 'z'")]
    public void A_solution_that_does_not_fit_is_refused(string solution, string pattern) =>
        AssertRefused(pattern, "check", Stored("problem-1.json"), Save("s.json", solution));

    [Theory]
    [InlineData("nowhere.json: There is no such file", "solve", "nowhere.json")]
    [InlineData("--time-limit takes", "solve", "p.json", "--time-limit", "soon")]
    [InlineData("--threads takes", "solve", "p.json", "--threads", "0")]
    [InlineData("--gap takes", "solve", "p.json", "--gap", "5")]
    [InlineData("--method takes", "solve", "p.json", "--method", "fast")]
    [InlineData("--jsno", "solve", "p.json", "--jsno")]
    [InlineData("--jsno", "solve", "--jsno", "p.json")]
    [InlineData("slove", "slove", "p.json")]
    [InlineData(".json or .csv", "solve", "p.json", "--output", "a.xlsx")]
    public void Bad_usage_is_refused(string pattern, params string[] arguments) => AssertRefused(pattern, arguments);

    private static string Text(string terms, string block = "\"size\":2") =>
        $"{{\"format\":\"fbpo/1\",\n\"blocks\":[{{\"name\":\"left\",{block}}}],\n\"terms\":{terms}}}";
}
