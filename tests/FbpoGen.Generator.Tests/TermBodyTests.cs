using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Tests;

public partial class TermBodyTests
{
    private static readonly string[] Accepted =
    [
        "x.Count() * y.LongCount(i => i.A > 0) + z.Select(i => i.C).Sum()",
        "x.Sum(selector: i => i.C) * +y!.Count / Weight * 3",
        "(x.Count + y.Count + 1) * (z.SignedSum(i => i.A) - 2) * 0.5f",
        "(double)x.Count / 2 / 4 * 3 - 1000000 * (double)y.Count * 1000000",
        "unchecked(x.Sum(i => (byte)(i.A * 100))) + checked(y.Count * Two)",
        "x.Select(i => new { i.A, Twice = 2 * i.B }).Where(p => p.A != 0).SignedSum(p => p.Twice)",
        "x.Sum(i => { double sum = 0; for (int n = 0; n < i.Id; n++) sum += i.C; return sum; })",
        "x.Sum(i => X.Count(other => other.A < i.A)) * nameof(x).Length",
        "x.Sum(i => { var row = i.A; return y.Count(j => j.B > row); }) * z.Count",
        "x.SignedSum(i => y.Where(j => j.Id > 9).Sum(j => z.Sum(l => l.A)))",
        "{ var kept = x.Where(i => i.A > -3); var same = kept; return kept.Count * y.Count + same.SignedSum(i => i.B); }",
        "{ double w; if (Two > 1) w = 3; else w = 4; return x.Sum(i => i.A * w); }",
        "{ double w = 1; var first = x.Count * w; w = 5; return first + y.Count * w; }",
        "{ List<int> seen = []; var first = x.Count * seen.Count; seen.Add(1); return first - y.Count * seen.Count; }",
        "{ List<int> seen = [1]; var first = x.Count * seen.Count; var gone = seen.Remove(1); return first - y.Count * seen.Count; }",
        "{ double scale = 2, a = x.Sum(i => i.C), b = y.Count; return scale * a * b; }",
        "{ double total = 0; total += x.Count; total *= y.Sum(i => i.A); total /= 2; total -= 1; return total; }",
        "{ return x.Sum(Score) * (int.TryParse(\"7\", out int n) ? n : 0); double Score(Item i) => i.C * Weight; }",
        "{ if (Two < 0) throw new InvalidOperationException(); const double W = 0.25; return W * x.Count; }",
        "{ var problem = 2; var x1 = 3; var constant1 = Weight; return x.Sum(i => i.A * x1) * problem * constant1; }",
        "{ var s = x.Sum(i => i.C) - 1; return s * s / X.Length + y.Sum(i => i.C) * y.Sum(j => j.C); }",
        "{ var s = Weight * x.Count + y.Count; return s * s; }",
        "x.Sum(i => i.A\n#if NEVER\n + 100\n#else\n + 1\n#endif\n + @\"a\n  b\".Length) // done\n",
    ];

    private static readonly Lazy<Assembly> AcceptedClasses = new(() =>
    {
        var build = new Build([.. Accepted.Select((body, index) => Source($"Accepted{index}", body))]);
        Assert.Empty(build.Complaints);
        return build.Load();
    });

    public static TheoryData<string> AcceptedBodies => [.. Accepted];

    [Theory]
    [MemberData(nameof(AcceptedBodies))]
    public void An_accepted_body_is_solved_as_it_is_written(string body) =>
        ((Fixture)AcceptedClasses.Value.CreateInstance($"Accepted{Array.IndexOf(Accepted, body)}")!).Check(SolveMethod.Auto);

    /// <summary>The error is at [|this|], and also points to {|this|}.</summary>
    [Theory]
    [InlineData(1, "{|x.Sum(i => i.A)|} * y.Count * [|x.Count|]", "block 'X'")]
    [InlineData(1, "(y.Count + {|x.Sum(i => i.A)|}) * (z.Count + [|x.Count|])", "multiplied out")]
    [InlineData(1, "{ var a = x.Count; var b = x.Sum(i => i.A); return {|a|} * [|b|]; }", "'a' and 'b'")]
    [InlineData(1, "{|x.Count|} * [|x.Count|] * y.Count", "constants only")]
    [InlineData(1, "({|x.Count|} + 1) * ([|x.Count|] + 2)", "NP-hard")]
    [InlineData(1, "{|x|}.Sum(i => [|x|].Sum(j => i.A * j.B))", "different blocks")]
    [InlineData(1, "{|x.Sum(i => y.Sum(j => i.A))|} * [|y.Count|]", "block 'Y'")]
    [InlineData(2, "2 * [|x.Max(i => i.C)|] + y.Count", "Exactly = 1")]
    [InlineData(2, "[|x.Select(i => i.C).Average()|]", "average")]
    [InlineData(2, "[|Math.Abs(x.Sum(i => i.C))|] * y.Count", "SignedSum")]
    [InlineData(2, "[|Math.Pow(x.Count, 2)|]", "by itself")]
    [InlineData(2, "-[|Math.Max(0, x.Sum(i => i.C) - 5)|]", "knapsack")]
    [InlineData(2, "[|x.OrderBy(i => i.A)|].Take(2).Sum(i => i.C)", "Where and Select")]
    [InlineData(2, "[|x.Where((i, n) => n > 0)|].Sum(i => i.C)", "without an index")]
    [InlineData(2, "[|x.Sum(i => (int?)i.A)|].GetValueOrDefault()", "never null")]
    [InlineData(2, "[|x[0]|].C", "Where and Select")]
    [InlineData(2, "[|x.Indices|].Count", "Where and Select")]
    [InlineData(2, "[|x.Count % 2|]", "Where and Select")]
    [InlineData(2, "[|Two > 1|] ? x.Count : y.Count", "condition ? 1 : 0")]
    [InlineData(2, "([|Two > 1|] ? x : y).Count", "condition ? 1 : 0")]
    [InlineData(2, "{ if ([|Two > 1|]) return 0; return x.Count; }", "one formula")]
    [InlineData(2, "{ double sum = 0; [|foreach|] (var i in x) sum += i.C; return sum; }", "as a Sum")]
    [InlineData(2, "{ double sum = 0; [|for|] (int n = 0; n < 2; n++) sum += x.Sum(i => i.A * n); return sum; }", "Repeat")]
    [InlineData(2, "[|Enumerable.Range(0, 2).Sum(n => x.Count * n)|]", "Repeat")]
    [InlineData(2, "{ return Inner(); int [|Inner|]() => x.Count; }", "in place")]
    [InlineData(2, "{ return [|Inner(x)|]; static int Inner(Selection<Item> s) => Inner(s); }", "cannot see into 'Inner'")]
    [InlineData(2, "{ IEnumerable<Item> all = [|x|]; return all.Count(); }", "with var")]
    [InlineData(2, "{ [|x = y|]; return x.Count; }", "Where and Select")]
    [InlineData(2, "{ int n = x.Count; [|n++|]; return n; }", "Where and Select")]
    [InlineData(2, "{ double? n = [|x.Count|]; return n.Value; }", "must")]
    [InlineData(
        2, "{ return x.Sum(i => [|Name()|].Length); static string Name([System.Runtime.CompilerServices.CallerMemberName] string "
        + "n = \"\") => n; }", "Caller")]
    [InlineData(3, "[|x.Count > 3|] ? 0 : y.Count", "[Limit]")]
    [InlineData(3, "[|x.Any()|] ? 1 : 0", "branches")]
    [InlineData(3, "[|x.Count|] switch { 0 => 1, _ => 2 }", "branches")]
    [InlineData(3, "{ if ([|x.Sum(i => i.C) < 0|]) return 0; return y.Count; }", "branches")]
    [InlineData(3, "{ bool few = [|x.Count < 2|]; return few ? 1 : 0; }", "branches")]
    [InlineData(4, "x.Sum(i => i.C) / [|x.Count|]", "Exactly = n")]
    [InlineData(5, "1.5 * ([|x.Sum(i => i.A) / 2|])", "to double")]
    [InlineData(5, "{ long n = x.Count; [|n /= 2|]; return n; }", "remainder")]
    [InlineData(6, "[|(int)x.Sum(i => i.A)|] * y.Count", "long")]
    [InlineData(6, "[|(double)x.Sum(i => i.D)|]", "decimal")]
    [InlineData(6, "[|(byte)x.Count|]", "byte")]
    [InlineData(7, "x.Sum(i => i.C * [|y.Count|])", "Multiply the two sums")]
    [InlineData(7, "x.Where(i => [|x.Contains(i)|]).Count", "one block")]
    [InlineData(7, "{ var n = y.Count; return x.Sum(i => i.A * [|n|]); }", "block 'X'")]
    [InlineData(7, "x.Sum(i => { if (i.A > 0) return 1; return [|y.Sum(j => j.A)|]; })", "whole selector")]
    [InlineData(8, "{ int rank = 0; return x.Sum(i => i.A * [|rank|]++); }", "one call of a selector")]
    [InlineData(8, "{ double w = 1; var a = x.Sum(i => i.A * w); [|w|] = 2; return a + y.Sum(i => i.A * w); }", "captures")]
    [InlineData(8, "{ int[] seen = [0]; return x.Sum(i => [|seen[0]|] += i.A); }", "one call of a selector")]
    [InlineData(8, "{ [|X[0]|] = X[1]; return x.Count; }", "outlives the term")]
    [InlineData(8, "{ int n = 1; return x.Count * [|n|]++ + y.Count * n; }", "middle")]
    [InlineData(9, "{ var miss = x.Sum(i => i.C) - 3; return y.Count - [|miss * miss|]; }", "subset sum")]
    [InlineData(9, "[|-0.5 * x.Count * x.Count|]", "subtracted while maximizing")]
    [InlineData(10, "[|Weight * x.Count * x.Count|]", "Math.Abs(Weight)")]
    [InlineData(11, "[|x.Sum(i => i.C) <= Weight|] ? y.Count : 0", "knapsack")]
    [InlineData(11, "{ var cost = x.Sum(i => i.C); if ([|cost > 100|]) return -1e9; return y.Count; }", "knapsack")]
    public void One_mistake_gives_one_error_on_the_expression_at_fault(int rule, string body, string words)
    {
        Diagnostic error = Assert.Single(new Build(Source("Wrong", Markers().Replace(body, ""))).Complaints);

        Assert.Equal($"FBPO{rule:000}", error.Id);
        Assert.Contains(words, error.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
        string plain = Markers().Replace(body, "");
        int start = Source("Wrong", plain).IndexOf(plain, StringComparison.Ordinal);
        int Offset(string marker) => start + Markers().Replace(body[..body.IndexOf(marker, StringComparison.Ordinal)], "").Length;
        Assert.Equal((Offset("[|"), Offset("|]")), (error.Location.SourceSpan.Start, error.Location.SourceSpan.End));
        Assert.Equal(
            body.Contains("{|", StringComparison.Ordinal) ? [(Offset("{|"), Offset("|}"))] : [],
            error.AdditionalLocations.Select(other => (other.SourceSpan.Start, other.SourceSpan.End)));
    }

    [Theory]
    [InlineData("x.Sum(i => i.A) * y.Count + x.Sum(j => j.A) * y.Sum(i => i.B)", "0", 1)]
    [InlineData("x.Sum(i => i.A) * y.Count", "Weight * y.Sum(i => i.B) * x.Sum(other => other.A) - x.Sum(i => i.A)", 1)]
    [InlineData("x.Count * y.Count + x.Count * y.Sum(i => i.B)", "x.Sum(i => i.A) * y.Sum(i => i.B) + x.Sum(i => i.A) * y.Count", 1)]
    [InlineData("(x.Count + x.Sum(i => i.A) + 1) * (y.Count - y.Sum(i => i.B)) * (z.Count + 2)", "0", 1)]
    [InlineData("(x.Count + y.Count + x.Sum(i => i.A)) * z.Count", "0", 2)]
    [InlineData("x.Sum(i => i.A) * y.Count", "x.Sum(i => i.B) * y.Sum(i => i.B)", 2)]
    [InlineData(
        "{ var w = 1; return x.Sum(i => i.A + w) * y.Count; }", "{ var w = 2; return x.Sum(i => i.A + w) * y.Sum(i => i.B); }", 2)]
    public void Products_that_share_a_factor_are_combined(string first, string second, int products)
    {
        string source = FixtureSource.Usings + FixtureSource.Class("Shared", [new("double", first), new("double", second)]);
        var fixture = (Fixture)new Build(source).Load().CreateInstance("Shared")!;

        Assert.Equal(products, fixture.Problem.Terms.Count(term => term.Factors.Count > 0));
        fixture.Check(SolveMethod.Search);
    }

    [Theory]
    [InlineData("x.Count", " + x.Count", "")]
    [InlineData("", "(", "x.Count")]
    [InlineData("", "- ", "x.Count")]
    [InlineData("x", ".Where(i => true)", ".Count")]
    public void A_thousand_levels_give_a_diagnostic_and_no_crash(string start, string step, string end)
    {
        string body = start + string.Concat(Enumerable.Repeat(step, 1000)) + end + (step == "(" ? new string(')', 1000) : "");
        Assert.Contains(new Build(Source("Deep", body)).Complaints, found => found.Id == "FBPO012");
    }

    [Fact]
    public void A_formula_that_doubles_with_each_statement_is_refused()
    {
        string body = $"{{ double s = x.Count; {string.Concat(Enumerable.Repeat("s = s + s; ", 200))} return s; }}";
        Assert.Equal("FBPO012", Assert.Single(new Build(Source("Wide", body)).Complaints).Id);
    }

    private static string Source(string name, string body) => FixtureSource.Usings + FixtureSource.Class(name, [new("double", body)]);

    [GeneratedRegex(@"\[\||\|\]|\{\||\|\}")]
    private static partial Regex Markers();
}
