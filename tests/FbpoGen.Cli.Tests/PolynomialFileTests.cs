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
    [InlineData("p.lp", "\\ c\nMinimize\n obj: x + y - [ 6 x * y - 2 x ^2 ] / 2 + 4\nSubject To\nBinary\n x y\nsemi\nEnd\n", "4", "6")]
    [InlineData("p.lp", "min\n x[a-1] -2x[2] + [4x[a-1]*x[2]]/2\nst\n [ x[a-1] * x[2] ] >= 1\nbin\n x[a-1] x[2]\nend", "1", "1")]
    [InlineData("p.lp", "min\n x + 2 y + 4 z\nst\n r: 1 <= x + y + z <= 2\nLazy Constraints\n y + z <= 1\nbin\n x y z\nEnd", "1", "5")]
    [InlineData("p.opb", "min: −3 \"a x\" -3 \"b y\" +10 ~\"a y\";\n@c1 1 \"a x\" +1 \"b y\" ≤ 1;\n1 \"a y\"≥0;", "-3", "10")]
    [InlineData("p.pip", "Minimize obj: x + 2 y Subject to c: x + y >= 1 d: x + y <= inf Binary x y End", "1", "3")]
    [InlineData("p.pip", "Minimize\n a;b - 2 ~x + c~d\nBounds\n -inf <= ~x <= +infinity\nBinary\n a;b ~x c~d\nEnd", "-2", "2")]
    [InlineData("p.pip", "Minimize\n x - 2 bin\nBinary\n x bin\nEnd", "-2", "1")]
    [InlineData("p.coo", "# vartype=BINARY\n0 0 1\n0 2 -2\n2 0 -1\n", "-2", "1")]
    [InlineData("p.coo", "# vartype=SPIN\n0 0 1.000000\n0 1 -2.000000\n1 2 3.000000\n", "-6", "6")]
    [InlineData("p.qs", "2 1\n1 2 -4\n", "-8", "0")]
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
    [InlineData("p.opb", "min: 1 x1;\n1 x1 +1 x2 != 1;", "line 2.*differ")]
    [InlineData("p.opb", "min: 1 x1;\n# a remark\n1 x1 >= 1;", @"line 2.*comment begins with \*")]
    [InlineData("p.opb", "min: 1 x1;\n[3] 1 x1 >= 1;", "line 2.*Soft")]
    [InlineData("p.opb", "min: 1 x1;\nmax: 1 x2;", "line 2.*one objective")]
    [InlineData("p.opb", "min: 1 000 x1;", "operator is missing")]
    [InlineData("p.opb", "min: 1 \"x1;", "quotation")]
    [InlineData("p.pip", "Maximize\n obj: 3 x 2 y\nBinary\n x y\nEnd", "line 2.*operator is missing")]
    [InlineData("p.pip", "Maximize\n x\nSubject to\n x != y\nBinary\n x y\nEnd", "line 4.*differ")]
    [InlineData("p.pip", "Maximize\n x\nSubject to\n x <= 2 y\n x + y >= 1\nBinary\n x y\nEnd", "line 4.*one number")]
    [InlineData("p.pip", "Maximize\n x\nSubject\n x + y <= 1\nBinary\n x y\nEnd", "'to'")]
    [InlineData("p.pip", "Maximize\n x + y\nBinary x General y End", "'y' is not bounded")]
    [InlineData("p.pip", "Maximize\n inf x\nBinary\n x\nEnd", "finite")]
    [InlineData("p.lp", "Minimize\n x y\nBinary\n x y\nEnd", "line 2.*operator is missing")]
    [InlineData("p.lp", "Minimize\n [ x * y ]\nBinary\n x y\nEnd", "line 2.*'/ 2'")]
    [InlineData("p.lp", "Minimize\n x\nSubject To\n y = 1 -> x >= 1\nBinary\n x y\nEnd", "line 4.*indicator")]
    [InlineData("p.lp", "Minimize\n x\nBinary\n x y\nSOS\n s1: S1:: x:1 y:2\nEnd", "line 6.*'SOS'")]
    [InlineData("p.lp", "max: 3x + 2y;\nbin x, y;", "lp_solve")]
    [InlineData("p.lp", "NAME a\nROWS\n N obj\n", "MPS")]
    [InlineData("p.coo", "0 1 2\n", "--domain spin")]
    [InlineData("p.csv", "1,2\n3,4\n", "--format matrix")]
    public void What_is_not_supported_is_refused_by_name(string name, string text, string pattern) =>
        AssertRefused(pattern, "solve", Save(name, text));

    [Theory]
    [InlineData("p.opb", "min: 1 x1;\n2 x1 +2 x2 = 1;")]
    [InlineData("p.pip", "Maximize\n x\nBounds\n 5 <= z <= 3\nBinary\n x\nEnd")]
    [InlineData("p.pip", "Maximize\n x\nBounds\n x >= inf\nBinary\n x\nEnd")]
    [InlineData("p.lp", "Maximize\n x\nSubject to\n x <= -inf\nBinary\n x\nEnd")]
    public void Rules_that_cannot_be_met_are_an_answer(string name, string text) =>
        Assert.Equal("infeasible", Json("solve", Save(name, text)).GetProperty("status").GetString());

    [Theory]
    [InlineData("p.opb", "* #variable= 2 #constraint= 1\nmin: -1 x1 -1 x2 ;\n", "-2", "1 constraint.*cut short")]
    [InlineData("p.opb", "* #variable= 1 #constraint= 0\nmin: -1 x1 * remark\n;", "-1", "(?s)1 variable.*asterisk")]
    [InlineData("p.pip", "Maximize\n x + 2 ~x\nBinary\n x\nEnd", "2", "line 2.*1 − x")]
    [InlineData("p.pip", "Maximize\n x\nBinary\n x\n", "1", "cut short")]
    [InlineData("p.pip", "Maximize\n x\nBinary\n x\nEnd\nBounds x = 0", "1", "line 6.*left out")]
    public void A_doubtful_file_keeps_its_value_and_gets_a_note(string name, string text, string value, string pattern)
    {
        Assert.Equal(value, Optimum("solve", Save(name, text)));
        Assert.Matches(pattern, Run("solve", PathOf(name)).Error);
    }

    /// <summary>SCIP 10 wrote the OPB file, from a model whose maximum is 11.25.</summary>
    [Theory]
    [InlineData("p.sparse", "# ObjectiveOffset 30\n2 3\n1 1 -10\n1 2 4\n2 2 -28\n", "-30", "0")]
    [InlineData("p.qubo", "c scale : 2\nc offset : 1.5\np qubo 0 2 2 1\n0 0 1\n1 1 -4\n0 1 3\n", "-4", "-5")]
    [InlineData(
        "p.opb",
        "*   Obj. scale       : -0.01\n*   Obj. offset      : -700\n"
            + "min: -50 x0 -125 x1 +100 x2 -300 x3;\n -1 x0 -1 x1 -1 x2 -1 x3 >= -2;",
        "-425",
        "45/4")]
    public void A_scale_and_an_offset_in_comments_give_the_original_value(string name, string text, string value, string original)
    {
        static string? OriginalOf(params string[] arguments) => Json(arguments).GetProperty("originalValue").GetString();
        Assert.Equal(value, Optimum("solve", Save(name, text), "--output", PathOf("s.json")));
        Assert.Matches("offset.*That gives", Run("solve", PathOf(name)).Error);
        Assert.Equal((original, original), (OriginalOf("solve", PathOf(name)), OriginalOf("check", PathOf(name), PathOf("s.json"))));
        foreach (string format in new[] { "opb", "pip" })
        {
            Assert.Equal(0, Run("convert", PathOf(name), PathOf($"q.{format}")).Code);
            Assert.Equal(original, OriginalOf("solve", PathOf($"q.{format}")));
        }
    }

    [Fact]
    public void A_matrix_counts_both_triangles_and_keeps_its_labels()
    {
        System.Text.Json.JsonElement answer = Json("solve", Save("q.csv", "a,b,c\n1,-2,0\n-3,1,0\n0,0,1\n"), "--format", "matrix");
        Assert.Equal("-3", answer.GetProperty("value").GetString());
        Assert.Equal("[\"a\", \"b\"]", answer.GetProperty("chosen").GetProperty("x").GetRawText());
        AssertRefused("square", "solve", Save("q.csv", "1,2\n"), "--format", "matrix");
        AssertRefused("different orders", "solve", Save("q.csv", ",a,b\nb,1,2\na,3,4\n"), "--format", "matrix");
    }

    [Fact]
    public void Spins_are_answered_as_spins()
    {
        System.Text.Json.JsonElement answer = Json("solve", Save("p.coo", "0 0 1\n0 1 2\n"), "--domain", "spin");
        Assert.Equal("[-1,1]", answer.GetProperty("assignment").GetProperty("x").GetRawText());
        AssertRefused("other domain", "solve", Save("p.coo", "# vartype=BINARY\n0 0 1\n"), "--domain", "spin");
    }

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
        Assert.Equal("3", Json("solve", PathOf("p.qubo")).GetProperty("originalValue").GetString());
        AssertRefused("neither limits", "convert", Stored("problem-1.json"), PathOf("p.qubo"));
        Assert.Equal("0", Optimum("solve", PathOf("p.qubo")));
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }
}
