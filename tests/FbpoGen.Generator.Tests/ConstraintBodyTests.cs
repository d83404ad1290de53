using System.Globalization;
using System.Reflection;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Tests;

/// <summary>What a constraint and a ratio may say, and what the analyzer answers when they say something else.</summary>
public class ConstraintBodyTests
{
    private const string Helpers = """
        static bool AtMost(long spent, int cap) => spent <= cap;
        bool Fits(Selection<Item> s) { foreach (var i in X) { if (s.Count(c => c.Group == i.Group) > 1) return false; } return true; }
        static bool TryCap(int k, out int cap) => (cap = k) > 0;
        double Share(Selection<Item> s) => s.Sum(i => i.C) / (9 + s.Sum(i => i.A));
        """;

    private static readonly TermSource Objective = new("double", "x.Sum(i => i.C) * y.Sum(i => i.A) + x.Count + y.Count + z.Count");

    private static readonly string[] Accepted =
    [
        "x.Sum(i => i.D) * y.Count + z.Sum(i => i.D) <= 0.5m",
        "x.Sum(i => i.C) < y.Sum(i => i.C) && 1 > z.Count",
        "x.SignedSum(i => i.A) > 0 && !(y.Count >= 3 || z.Count != 1)",
        "x.Sum(i => y.Sum(j => i.A * j.B + i.Id * j.Id)) >= 2",
        "x.Count is >= 1 and < 3 && y.Count is not (< 1 or > 2) && z.Count is 1",
        "Math.Pow(x.Sum(i => i.C) - 1, 2) <= 2 && Math.Pow(y.Sum(i => i.C), 2) >= 1",
        "Enumerable.Range(-1, 3).Sum(n => { var s = x.Count + n * z.Count; return n * s * s; }) <= 3",
        "x.Count <= (int?)Two && Weight > 0 | y.Count <= 1",
        "TryCap(Two, out int cap) && x.Count <= cap",
        "!TryCap(Two - 2, out int cap) || x.Count <= 1 / cap",
        "Two > 5 && x.Count <= 1 / (Two - 2)",
        "Two switch { 1 => throw new Exception(), 2 => x.Count < 2, _ => false }",
        "AtMost(x.Sum(i => i.B) * y.Count, Two) && Fits(y) && Fits(x.Where(i => i.Id > 0))",
        "{ if (!TryCap(Two, out int cap) || x.Count > cap) { return false; } return y.Count < cap; }",
        "{ long spent = 0; foreach (var i in x) spent += i.B; if (spent > 1) return false; return spent + y.Count >= 0; }",
        "{ for (int n = 0; n < 3; n++) { if (n == Two) return z.Count < n; "
            + "if (x.Count(i => i.Id >= n) > 2 - n) return false; } return false; }",
        "{ bool Few(Selection<Item> s) => s.Count < Two; return Few(x) && Few(y); }",
        "x.Count + y.Count + z.Count >= 10",
        "true",
    ];

    public static TheoryData<string, string, string> Refused => new()
    {
        { "x.Sum(i => i.A) * x.Count <= 3", "FBPO001", "both depend on block 'X'" },
        { "x.Count != 2", "FBPO002", "Constraint 'C0' cannot be solved with 'x.Count != 2' in it. It allows both less and more" },
        { "!(x.Count == 2)", "FBPO002", "solve once with < and once with >" },
        { "x.Count == 0 || y.Count > 1", "FBPO002", "compare their counts" },
        { "x.Count is 0 or 2", "FBPO002", "solve once with each" },
        { "x.Any(i => i.A > 0)", "FBPO002", "Compare a count instead" },
        { "!x.Contains(X[0])", "FBPO002", "Compare a count instead" },
        { "Y.All(j => x.Count(i => i.A == j.A) <= 1)", "FBPO002", "[Constraint(Repeat = n)]" },
        { "!Fits(x)", "FBPO002", "a helper to be true, but not to be false" },
        { "Math.Abs(x.Sum(i => i.A)) <= 2", "FBPO002", "may take Sum" },
        { "x.Average(i => i.C) <= 2", "FBPO002", "the bound times the Count" },
        { "{ bool few = x.Count < 2; return few; }", "FBPO003", "A constraint returns comparisons" },
        { "{ foreach (var i in x) { if (i.A > 0) return false; } return true; }", "FBPO002", "leaves a loop over a selection" },
        { "x.Sum(i => i.A) <= 3 ? y.Count > 0 : true", "FBPO003", "Constraint 'C0' branches on" },
        { "{ if (x.Count > 1) return true; return y.Count < 1; }", "FBPO003", "joined by &&" },
        { "x.Sum(i => i.C) / (1 + x.Count) <= 3", "FBPO004", "multiply both sides" },
        { "x.Count / 2 <= 1", "FBPO005", "divides integers" },
        { "AtMost(x.Count % 2, 0)", "FBPO002", "Constraint 'C0'" },
        {
            "{ long t = 0; for (int n = 0; n < 2; n++) { t += x.Count; if (t > 3) return false; } return true; }", "FBPO008",
            "Constraint 'C0' reads 't'"
        },
    };

    [Fact]
    public void An_accepted_constraint_allows_just_what_its_method_does()
    {
        var build = new Build([.. Accepted.Select((body, index) => Source($"P{index}", [Objective], new ConstraintSource(body)))]);
        Assert.Empty(build.Complaints);

        Assembly assembly = build.Load();
        Assert.All(Accepted.Index(), next => ((Fixture)assembly.CreateInstance($"P{next.Index}")!).Check(SolveMethod.Auto));
    }

    [Theory]
    [MemberData(nameof(Refused))]
    public void A_refused_constraint_gets_one_error_with_advice(string body, string id, string text) =>
        AssertOneError(Source("P", [Objective], new ConstraintSource(body)), id, text);

    [Theory]
    [InlineData("x.Sum(i => i.C) / x.Count", "FBPO004", "It is zero when nothing is chosen, so put [Limit(AtLeast = 1)] on 'X'")]
    [InlineData("x.Sum(i => i.C) / (1 + x.Sum(i => i.C)) - y.Count", "FBPO004", "only as the whole objective")]
    [InlineData("Share(x)", "FBPO004", "one term, whose one return is the division")]
    [InlineData("y.Count / (1 + Math.Pow(x.Sum(i => i.C), 2))", "FBPO004", "can have no square")]
    [InlineData("x.Sum(i => i.A) / (1 + y.Count)", "FBPO005", "divides integers")]
    [InlineData("x.Sum(i => i.C) * x.Count / (1 + y.Count)", "FBPO001", "both depend on block 'X'")]
    [InlineData("-Math.Pow(x.Sum(i => i.C), 2) / (1 + y.Count)", "FBPO009", "is subtracted while maximizing")]
    public void A_refused_ratio_gets_one_error_with_advice(string body, string id, string text) =>
        AssertOneError(Source("P", [new TermSource("double", body)]), id, text);

    [Fact]
    public void A_ratio_is_refused_beside_another_term() => AssertOneError(
        Source("P", [new TermSource("double", "x.Count / (9 + x.Sum(i => i.C))"), Objective]), "FBPO004", "the whole objective");

    [Theory]
    [InlineData("[Constraint] int C(Selection<int> x) => x.Count;", "FBPO019", "cannot be a constraint, because it returns 'int'")]
    [InlineData("[Term] bool C(Selection<int> x) => x.Count < 2;", "FBPO019", "or mark it [Constraint]")]
    [InlineData("[Term, Constraint] bool C(Selection<int> x) => x.Count < 2;", "FBPO019", "marked both")]
    [InlineData("[Constraint] bool C(Selection<int> x, int k) => x.Count < k;", "FBPO017", "only with [Constraint(Repeat = n)]")]
    [InlineData("[Constraint(Repeat = 2)] bool C(Selection<int> x) => x.Count < 2;", "FBPO020", "no parameter of 'C'")]
    [InlineData("[Constraint] bool SlackValues(Selection<int> x) => x.Count < 2;", "FBPO021", "Rename the constraint")]
    [InlineData("[Constraint] bool T() => true;", "FBPO021", "clashes with a term")]
    [InlineData("void M() { [Constraint] static bool C() => true; C(); }", "FBPO023", "[Constraint] on 'C' would be ignored")]
    [InlineData("} class Other { [Constraint] bool C() => true;", "FBPO023", "'Other' is not a problem")]
    [InlineData("[Constraint] bool C(Selection<int> x) => X.Sum() < 2;", "FBPO025", "Constraint 'C' never uses 'x'")]
    public void A_badly_declared_constraint_gets_one_message(string members, string id, string text) => AssertOneError(
        Build.Usings + "[FactorizedProblem] partial class P { [Block] int[] X => []; "
            + $"[Term] int T(Selection<int> x) => x.Count; {members} }}",
        id, text);

    [Fact]
    public void The_new_members_give_way_to_the_users_own() => Assert.Equal("mine, mine, mine, 1", new Build(Build.Usings + """
        [FactorizedProblem] partial class P
        {
            [Block] int[] Slacks => [1, 2];
            [Block] int[] Options => [1];
            [Term] int T(Selection<int> slacks) => slacks.Count;
            [Constraint] bool C(Selection<int> slacks, Selection<int> options) => slacks.Count + 2 * options.Count == 1;
            string WhyNot() => "mine";
            static string Run() =>
                $"{new P().WhyNot()}, {new P().SolveTop(2)}, {new P().Require().SolveTop(2)}, {new P().Solve().Slacks.Count}";
        }

        static class Mine
        {
            public static string SolveTop<T>(this IFactorizedProblem<T> problem, int count) where T : SolveResult => "mine";
        }
        """).Run());

    private static string Source(string name, TermSource[] terms, params ConstraintSource[] constraints) =>
        FixtureSource.Usings + FixtureSource.Class(name, terms, members: Helpers, constraints: constraints);

    private static void AssertOneError(string source, string id, string text)
    {
        Diagnostic found = Assert.Single(new Build(source).Complaints);
        Assert.Equal(id, found.Id);
        Assert.Contains(text, found.GetMessage(CultureInfo.InvariantCulture));
    }
}
