namespace FbpoGen.Cli.Tests;

public class PolynomialFileTests : Workspace
{
    [Theory]
    [InlineData("p.qubo", "c note\np qubo 0 9 2 1\n0 0 1\n8 8 2.5\n0 8 -4\n", "-1/2", "5/2")]
    [InlineData("p.sparse", "2 3\n1 1 1\n2 2 2.5\n1 2 -4\n", "-9/2", "5/2")]
    [InlineData("p.opb", "* c\nmin: +2 x1 ~x2 -3 x2 x3 1 x10 ;\n-2 x1 -2 x2 -2 x3 >= -3;\n+1 x10 = 1 ;\n", "1", "3")]
    [InlineData("p.opb", "min: -1 a -2 b -4 c -8 d;\n1 ~a 1 ~b >= 1;\n1 a +1 b +1 c +1 d = 2;", "-12", "-5")]
    [InlineData(
        "p.pip", "\\ c\nMinimize\n obj: 3 x^2 y - 2x - y * z + 1.5e0\nSubject To\n one: x + y + z <= 2\nBinary\n x y z\nEnd\n",
        "-1/2", "5/2")]
    [InlineData(
        "p.pip", "min\n s^2 - 2 s\nst\n s - x - 2 y = -1\nbounds\n -inf <= s <= 2\n y <= 1\nbin\n x\ngeneral\n y\nend", "-1", "3")]
    [InlineData("p.pip", "Minimize\n x + 3 objconst\nBounds\n 1 <= objconst <= 1\nBinaries\n x\nEnd", "3", "4")]
    public void Each_format_minimizes_unless_told_otherwise(string name, string text, string least, string most)
    {
        Assert.Equal(least, Optimum("solve", Save(name, text), "--output", PathOf("s.json")));
        Assert.Equal(most, Optimum("solve", PathOf(name), "--maximize"));
        Assert.Equal(least, Json("check", PathOf(name), PathOf("s.json")).GetProperty("value").GetString());
        foreach (string format in new[] { "opb", "pip" })
        {
            Assert.Equal(new Outcome(0, "", ""), Run("convert", PathOf(name), PathOf($"q.{format}")));
            Assert.Equal(least, Optimum("solve", PathOf($"q.{format}")));
        }
    }

    [Fact]
    public void In_a_pip_file_less_than_means_at_most() =>
        Assert.Equal("2", Optimum("solve", Save("p.pip", "Maximize\n x + y + z\nSubject to\n x + y + z < 2\nBinary\n x y z\nEnd")));

    [Fact]
    public void An_objective_variable_is_replaced_by_what_bounds_it()
    {
        string path = Save("p.pip", "Minimize\n t\nSubject to\n c: - 3 x y + x - t <= 0\nBounds\n t free\nBinary\n x y\nEnd");
        Assert.Equal("-2", Optimum("solve", path));
        AssertRefused("'t' is not binary", "solve", path, "--maximize");
    }

    [Theory]
    [InlineData("p.opb", "min: 1 x1;\n1 x1 +1 x2 > 1;", "line 2.*Expected <=, = or >=, not '>'")]
    [InlineData("p.opb", "min: 1 x1;\n1 x1 +1 x2 < 1;", "line 2.*Expected <=, = or >=, not '<'")]
    [InlineData("p.opb", "min: 1 x1 +2 x2", "ends where ';'")]
    [InlineData("p.opb", "min: 1 ~a ~b ~c ~d ~e ~f ~g ~h ~i ~j ~k ~l ~m ~n ~o ~p ~q ~r ~s ~t ~u ~v ~w ~x;", "limit")]
    [InlineData("p.pip", "Maximize\n x + y\nBinary\n x\nEnd", "'y'.*Binary")]
    [InlineData("p.pip", "Maximize\n x\nGeneral\n x\nEnd", "'x' is not bounded")]
    [InlineData("p.qubo", "p qubo 0 1000000000000 0 0\n", "limit")]
    [InlineData("p.qubo", "p qubo 0 2 2 0\n0 0 1\n", "ends after 1")]
    [InlineData("p.sparse", "2 1\n0 1 1\n", "line 2.*index")]
    [InlineData("p.sparse", "2 2\n1 2 1\n2 1 1\n", "one triangle")]
    [InlineData("p.txt", "2 1\n1 2 1\n", "--format")]
    public void What_is_not_supported_is_refused_by_name(string name, string text, string pattern) =>
        AssertRefused(pattern, "solve", Save(name, text));

    [Fact]
    public void Limits_that_cannot_be_met_are_an_answer() =>
        Assert.Equal("infeasible", Json("solve", Save("p.opb", "min: 1 x1;\n2 x1 +2 x2 = 1;")).GetProperty("status").GetString());

    [Theory]
    [InlineData("json")]
    [InlineData("pip")]
    [InlineData("opb")]
    public void A_converted_problem_keeps_its_optimum(string format)
    {
        Outcome outcome = Run("convert", Stored("problem-1.json"), PathOf($"p.{format}"));

        // OPB has no thirds, so there the objective is scaled.
        Assert.Matches(format == "opb" ? "1/3 times" : "^$", outcome.Error);
        Assert.Equal(format == "opb" ? "66249/8" : "22083/8", Optimum("solve", PathOf($"p.{format}")));
    }

    [Fact]
    public void A_qubo_file_says_how_its_value_differs_and_is_not_written_when_it_cannot_hold_the_problem()
    {
        Outcome outcome = Run("convert", Save("p.opb", "max: 2 x1 ~x2 +3 ~x1;"), PathOf("p.qubo"));
        Assert.Contains("-1 times this file's value, plus 3", outcome.Error);
        Assert.Equal("0", Optimum("solve", PathOf("p.qubo")));
        AssertRefused("neither limits", "convert", Stored("problem-1.json"), PathOf("p.qubo"));
        Assert.Equal("0", Optimum("solve", PathOf("p.qubo")));
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }

    [Theory]
    [InlineData("3 3\n1 2 1\n2 3 2\n1 3 4\n")]
    [InlineData("%%MatrixMarket matrix coordinate integer symmetric\n3 3 4\n2 1 1\n3 2 2\n3 1 4\n1 1 9\n")]
    [InlineData("%%MatrixMarket matrix coordinate integer general\n3 3 5\n2 1 1\n1 2 1\n3 2 2\n3 1 4\n1 3 4\n")]
    public void An_edge_counts_once(string graph) => Assert.Equal("6", Optimum("maxcut", Save("g", graph)));
}
