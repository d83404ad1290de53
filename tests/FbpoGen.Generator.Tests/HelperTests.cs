using System.Globalization;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Tests;

/// <summary>Terms that call the user's other methods, which are in the problem itself or in a second file.</summary>
public class HelperTests
{
    private const string Shop =
        "using FbpoGen; using FbpoGen.Generator.Tests.Support; using System.Collections.Generic; using System.Linq;\n";

    [Theory]
    [InlineData(
        "Reach(x) * Reach(y, scale: 3)",
        "static long Reach(Selection<Item> s, int skip = 1, int scale = 2) => scale * s.Sum(i => i.A - skip);")]
    [InlineData(
        "Risk(x) * Risk(x)", "double Risk(Selection<Item> s) { ArgumentNullException.ThrowIfNull(X); return Two > 1 ? s.Count : 0; }")]
    [InlineData(
        "Net(x.Count * y.Count, 2, z)",
        "double Net(double gross, double fee, Selection<Item> s) { fee += s.Count; return gross - fee; }")]
    [InlineData(
        "Of(x, i => i.C) * Of(y.Select(i => new { i.A }), p => p.A)",
        "static double Of<T>(IEnumerable<T> s, Func<T, double> f) where T : class => s.Sum(f);")]
    [InlineData("x.Sum(i => Worth(i, y))", "double Worth(Item i, IReadOnlyList<Item> s) => i.C * s.Sum(j => j.A) - s.Count;")]
    [InlineData("Pick(x, 1, 2) + Pick(y)", "long Pick(Selection<Item> s, params int[] ids) { "
        + "foreach (int id in ids) if (id > 1) return s.Count(i => i.Id == id); return 0; }")]
    [InlineData(
        "x.Count * One(y)",
        "int One(Selection<Item> s) { int x1 = 1, problem = 2, y1 = 3; return s.Count(i => i.A > x1 - problem - y1); }")]
    [InlineData("Taste(x).Dot(Taste(y))", "static VectorSum<double> Taste(Selection<Item> s) => s.VectorSum(i => i.Floats);")]
    [InlineData("Squares(x, y.Count)", "double Squares(Selection<Item> s, double shift) { double t = 0; for (int n = 0; n < 2; "
        + "n++) t += Math.Pow(n * s.Count, 2) + shift; return t; }")]
    [InlineData(
        "Off(x.Sum(i => i.A), x)",
        "double Off(double a, Selection<Item> s) => Enumerable.Range(0, 2).Sum(n => Math.Pow(a + s.Sum(i => i.B * n), 2));")]
    public void A_helper_in_the_problem_is_solved_as_it_is_written(string body, string helper) =>
        Check(new Build(FixtureSource.Usings + FixtureSource.Class("P", [new("double", body)], members: helper)));

    /// <summary>The problem has members named X, Two and Weight too, and imports other namespaces.</summary>
    [Theory]
    [InlineData("static class H { public static int Two => 5; public static double Of(Selection<Item> s) => s.Sum(i => i.A * Two); }")]
    [InlineData(
        "static partial class H { static int Two => 5; public static double Of(Selection<Item> s) => s.Sum(i => i.A * Two); }")]
    [InlineData("static class H { const decimal Two = -2.5m; const string N = \"a\\\"\"; "
        + "public static double Of(Selection<Item> s) => s.Sum(i => (double)(H.Two * i.A)) * N.Length; }")]
    [InlineData("using Weight = System.Math; using static System.Math; static class H { public static double Of(Selection<Item> s) => "
        + "s.Sum(i => Weight.Abs(i.A) + Max(i.B, 0) + $\"{System.Math.Sign(i.A):D3}{nameof(Weight)}\".Length); }")]
    [InlineData("static class H { public static double Of(Selection<Item> s) => Inner(s.Cheap()).Halved(); "
        + "static long Inner(IEnumerable<Item> s) => "
        + "(from i in s select i.Doubles.Count(d => d.IsBig())).Sum(); static bool IsBig(double d) => false; } "
        + "static class E { public static bool IsBig(this double d) => d > 1; public static double Halved(this long n) => n / 2.0; "
        + "public static Selection<Item> Cheap(this Selection<Item> s) => s.Where(i => i.B < 3); }")]
    [InlineData("record Rule(int Two) { public double Of(Selection<Item> s) => s.Sum(i => i.A * Two + new { Two, (this with { "
        + "Two = 1 }).Next }.Next); "
        + "public int Next => Two + 1; } static class H { public static double Of(Selection<Item> s) => "
        + "new Rule(3).Of(s) - new Rule(4).Of(s); }")]
    [InlineData("partial class Rule<T>(T by) where T : System.IConvertible { public double Of(Selection<Item> s) => "
        + "by.ToDouble(null) * s.Count; } "
        + "static class H { public static double Of(Selection<Item> s) => new[] { 2, 5 }.Sum(n => new Rule<int>(n).Of(s)); }")]
    public void A_helper_in_another_file_means_what_it_means_there(string helpers) =>
        Check(new Build(Problem("Other.H.Of(x) * y.Count + Other.H.Of(z)"), $"{Shop}namespace Other;\n{helpers}"));

    [Fact]
    public void A_term_may_call_another() =>
        Check(new Build(FixtureSource.Usings + FixtureSource.Class(
            "P", [new("double", "x.Sum(i => i.C) * y.Count"), new("double", "T0(y, z, x) / -2")])));

    [Fact]
    public void A_sum_in_a_helper_combines_with_the_same_sum_in_place()
    {
        TermSource[] terms = [new("double", "Reach(x) * y.Count"), new("double", "x.Sum(j => j.A) * y.Sum(i => i.B)")];
        const string Reach = "static long Reach(Selection<Item> s) => s.Sum(i => i.A);";
        Fixture fixture = Check(new Build(FixtureSource.Usings + FixtureSource.Class("P", terms, members: Reach)));

        Assert.Single(fixture.Problem.Terms);
    }

    [Theory]
    [InlineData(2, "s.Max(i => i.C)", "static class H { public static double Of(Selection<Item> s) => s.Max(i => i.C); }")]
    [InlineData(2, "Of(s)", "static class H { public static double Of(Selection<Item> s) => s.Count + Of(s); }")]
    [InlineData(
        9, "-n * n", "static class H { public static double Of(Selection<Item> s) { var n = s.Sum(i => i.A); return -n * n; } }")]
    [InlineData(
        8, "_calls", "static class H { static int _calls; public static double Of(Selection<Item> s) => s.Sum(i => _calls++); }")]
    [InlineData(
        13, "Secret", "static class H { static int Secret => 2; public static double Of(Selection<Item> s) => Secret * s.Count; }")]
    public void An_error_in_a_helper_points_there_and_names_the_call(int rule, string at, string helpers)
    {
        Diagnostic error = Assert.Single(new Build(Problem("y.Count + H.Of(x)"), Shop + helpers).Complaints);

        Assert.Equal(
            ($"FBPO{rule:000}", "/src/File1.cs", at), (error.Id, error.Location.SourceTree!.FilePath, Build.TextAt(error.Location)));
        Assert.EndsWith(
            "Term 'T0' gets here through 'H.Of(x)'.", error.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
        Assert.Equal("H.Of(x)", Build.TextAt(Assert.Single(error.AdditionalLocations)));
    }

    [Theory]
    [InlineData("new H().Of(x)", "class H { public virtual int Of(Selection<Item> s) => s.Count; }", "An override could change 'Of'")]
    [InlineData("((I)null!).Of(x)", "interface I { int Of(Selection<Item> s); }", "Any class could implement")]
    [InlineData(
        "H.A(x)", "class H { public static int A(Selection<Item> s) => B(s); static int B(Selection<Item> s) => A(s); }",
        "'H.A(x)', then 'B(s)'")]
    [InlineData("H.Of(x, out _)", "class H { public static int Of(Selection<Item> s, out int n) => n = s.Count; }", "by reference")]
    [InlineData("H.Of(x)", "class H { public static int Of(object s) => s.GetHashCode(); }", "a number or a selection")]
    [InlineData("Fixture.Exactly(x.Sum(i => i.A)) > 0 ? 1 : 0", "", "branches")]
    [InlineData("(double)Exactly(x.Sum(i => i.A))", "", "source is in this project")]
    public void A_call_that_cannot_be_read_is_refused(string body, string helpers, string words)
    {
        Diagnostic error = Assert.Single(new Build(Problem(body), Shop + helpers).Complaints);
        Assert.Contains(words, error.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    [Fact]
    public void A_moved_helper_is_refused_where_an_extension_of_the_problems_could_take_over_a_call()
    {
        const string Helpers = "static class Mine { public static int Twice(this int n) => 3 * n; } namespace Other { "
            + "static class H { public static int Twice(this int n) => 2 * n; public static long Of(Selection<Item> s) => "
            + "s.Sum(i => i.A.Twice()); } }";
        Assert.Equal("FBPO013", Assert.Single(new Build(Problem("Other.H.Of(x)"), Shop + Helpers).Complaints).Id);
    }

    [Fact]
    public void Helpers_that_branch_without_end_give_a_diagnostic()
    {
        IEnumerable<string> helpers = Enumerable.Range(0, 40)
            .Select(n => $"static long H{n}(Selection<Item> s, int k) => H{n + 1}(s, k + 1) + H{n + 1}(s, k + 2);");
        string members = string.Concat(helpers) + "static long H40(Selection<Item> s, int k) => k * s.Count;";
        var build = new Build(FixtureSource.Usings + FixtureSource.Class("P", [new("double", "H0(x, 0)")], members: members));

        Assert.Equal("FBPO012", Assert.Single(build.Complaints).Id);
    }

    [Fact]
    public void Editing_a_helper_regenerates_its_users_and_nothing_else()
    {
        const string Helpers = Shop + "static class H { public static long Of(Selection<Item> s) => s.Sum(i => i.A); }";
        string bystander = FixtureSource.Usings + FixtureSource.Class("Q", [new("double", "x.Count * y.Count")]);
        CSharpCompilation input = Build.Compile([Helpers, Problem("H.Of(x) * y.Count"), bystander]);
        SyntaxTree edited = CSharpSyntaxTree.ParseText(Helpers.Replace("i.A", "i.B", StringComparison.Ordinal), path: "/src/File0.cs");
        GeneratorDriver before = Build.Driver(input).RunGenerators(input);

        GeneratorDriver after = before.RunGenerators(input.ReplaceSyntaxTree(input.SyntaxTrees[0], edited));

        // A file that is served from the cache is the very same object.
        GeneratedSourceResult[] written = [.. after.GetRunResult().Results[0].GeneratedSources
            .Where(file =>
                !before.GetRunResult().Results[0].GeneratedSources.Any(old => ReferenceEquals(old.SourceText, file.SourceText)))];
        Assert.Equal(2, written.Length);
        Assert.All(written, file => Assert.StartsWith("P.", file.HintName, StringComparison.Ordinal));
        Assert.Contains(written, file => file.SourceText.ToString().Contains("s.Sum(i => i.B)", StringComparison.Ordinal));
    }

    private static string Problem(string body) => FixtureSource.Usings + FixtureSource.Class("P", [new("double", body)]);

    private static Fixture Check(Build build)
    {
        Assert.Empty(build.Complaints);
        var fixture = (Fixture)build.Load().CreateInstance("P")!;
        fixture.Check(SolveMethod.Auto);
        return fixture;
    }
}
