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
        "{ int i = 2, item = 3; return x.Sum(i => i.A * item) * i + y.SignedSum(_ => i) + z.Sum(@int => @int.F); }",
        "{ var n = 1; return x.Sum(i => i.A is > 0 and var n ? n : 0) * y.Sum(i => Two > 9 ? throw new Exception() : n); }",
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
        "(int)x.Sum(i => i.A) * (float)y.Sum(i => i.F) + (int)(2 * z.Sum(i => i.A) - z.Count)",
        "{ Func<Item, int> a = i => i.A; Func<Item, float> f = i => i.F; return x.Sum(a) * y.Sum(f); }",
        "{ IEnumerable<Item> all = x; var kept = y.Where(i => i.A < 3).ToList(); "
        + "return all.Count() * kept.Count + z.ToArray().Length; }",
        "{ IEnumerable<object> all = x; return all.Sum(o => o.GetType().Name.Length) * y.Count; }",
        "Math.Pow(x.Sum(i => i.C) - 1, 2) + Math.Pow(y: 2, x: y.Count)",

        // Branches. One that is not taken would throw.
        "Two > 1 ? x.Count * y.Count : x.Sum(i => i.A / (Two - 2))",
        "Two < 1 ? x.Count / (Weight + 1.5) : Two == 2 ? y.Sum(i => i.C) : throw new InvalidOperationException()",
        "(Two, Weight) switch { (1, _) => x.Sum(i => X[99].A), (var n, < 0) when n > 1 => n * x.Count * z.Count, _ => 0 }",
        "{ if (Two > 2) return x.Sum(i => X[99].A); var n = x.Count; if (Two > 1) return n * y.Count; return n * X[99].A; }",
        "{ double t = x.Count; switch (Two) { case 1: t = 0; break; case 2 when Weight < 0: t *= y.Count; break; } return t; }",
        "{ double t; switch (Two, Weight) { case (2, _): t = y.Count; break; default: throw new Exception(); } return t; }",
        "{ var s = Two > 1 ? x.Where(i => i.A > 0) : x; if (Weight < 0) s = s.Where(i => i.B > -3); return s.SignedSum(i => i.C); }",
        "{ var s = Two > 1 ? x.Sum(i => i.A) : x.Count; double t = 0; if (Weight < 0) t += s * s; return t; }",
        "{ object o = Two; return o is int n && int.TryParse(\"3\", out int m) ? n * x.Sum(i => i.A * m) : 0; }",
        "{ int n = x.Count; n++; checked { n -= 2 * y.Count; } return n; }",

        // Loops.
        "{ double t = 0; foreach (var i in x) { if (i.A < 0) continue; t += i.C; } return t * y.Count; }",
        "{ double t = 0; int n = 0; foreach (var (_, a, b, _, _, _) in x) { t += a * b; if (a > 0) n++; } return t * y.Count - n; }",
        "{ double t = 0; foreach (var i in x) foreach (var j in y) t += i.C * j.A - i.B / 2.0; return t; }",
        "{ double t = 0; "
        + "foreach (var i in x) foreach (var j in y) if (i.Group == j.Group) foreach (var l in z) t += i.A * l.B; return t; }",
        "{ double t = 0; foreach (var i in x) { double row = 1; foreach (var j in y) row += j.C; t += i.A * row; } return t; }",
        "{ double t = 0, scratch; foreach (var i in x) { scratch = i.A * y.Count; t = t - scratch; } return t; }",
        "{ double t = 0; foreach (var i in x) { List<int> own = []; own.Add(i.A); t += own[0]; } return t; }",
        "{ double t = 0; for (int n = 0; n < 3; n++) t += x.Sum(i => i.Doubles[n]) * y.Sum(i => i.Floats[n]); return t; }",
        "{ double t = 0, w = 1; foreach (var l in Z) { t += w * l.A * x.Count; w /= 2; if (l.Id > 0) break; } return t; }",
        "{ double t = 0; int n = 0; do { int m = n; t += x.Sum(i => i.A * m); } while (++n < 3); "
        + "while (n-- > 0) t -= y.Count; return t; }",
        "{ foreach (var l in Z) if (l.Id == 1) return l.B * x.Sum(i => i.A * l.A); return y.Count; }",
        "{ double t = 0; for (int n = 0; n < 3; n++) { var s = x.Sum(i => i.Doubles[n]) - y.Count; "
        + "t += s * s / Math.Abs(Two); } return t; }",
        "{ double t = 0; List<int> seen = []; foreach (int n in new[] { 1, 2 }) { seen.Add(n); "
        + "t += x.Count * seen.Count; } return t; }",

        // Sums within selectors, and queries.
        "x.Sum(i => i.C * y.Sum(j => j.A)) + x.SignedSum(i => i.A * (z.Count - 1) + i.B)",
        "{ var n = y.Count; return x.Sum(i => { if (i.A > 0) return 1; return i.B * n; }); }",
        "x.Sum(i => 2 * y.Sum(j => i.A * j.B) * z.Sum(l => l.A + i.Id))",
        "x.Sum(i => y.Sum(i => i.A * z.Count) * i.B) + checked(x.Select(i => i.A * y.Count).Sum())",
        "Enumerable.Range(0, 3).Sum(n => x.Sum(i => i.Doubles[n]) * y.Count) + Z.Select(l => l.A * x.Count).Sum()",
        "x.SelectMany(i => y.Select(j => i.C * j.A)).Sum()",
        "(from i in x where i.A > 0 let half = i.C / 2 select half + i.B).Sum() * (from j in y select j).Count()",
        "(from i in x from j in y where i.Group == j.Group let n = z.Count select i.C * j.A * n).Sum()",
        "{ var pairs = from i in x from n in i.Doubles select n * y.Count; "
        + "return pairs.Sum() + (from i in x from j in z select i).Count(); }",

        // Local functions and vectors.
        "{ var n = y.Count; return Scaled(x, 2) - Scaled(z); double Scaled(Selection<Item> s, int by = 3) => by * s.Count * n; }",
        "{ return Risk() * Risk(); double Risk() { double t = 0; foreach (var i in x) t += i.C; return t; } }",
        "{ return Kept(x).Count * Kept(y).Sum(i => i.C); static Selection<Item> Kept(Selection<Item> s) => s.Where(i => i.A > -2); }",
        "x.VectorSum(i => i.Doubles).Dot(y.Where(i => i.A > -2).SignedVectorSum(i => i.Floats)) * z.Count",
        "{ var v = x.SignedVectorSum(i => i.Floats); return v.Dot(v) + 2 * y.Where(i => i.Id > 9).VectorSum(i => "
        + "i.Doubles).SquaredLength; }",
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
    [InlineData(1, "{ var s = x.Sum(i => i.A); return {|s|} * [|s|] * y.Count; }", "constants only")]
    [InlineData(1, "({|x.Count|} + 1) * ([|x.Count|] + 2)", "once for each N")]
    [InlineData(1, "{|x|}.Sum(i => [|x|].Sum(j => i.A * j.B))", "pairs of items")]
    [InlineData(1, "{|x.Sum(i => y.Sum(j => i.A))|} * [|y.Count|]", "block 'Y'")]
    [InlineData(2, "2 * [|x.Max(i => i.C)|] + y.Count", "An extreme")]
    [InlineData(2, "[|x.Select(i => i.C).Average()|]", "average")]
    [InlineData(2, "[|Math.Abs(x.Sum(i => i.C))|] * y.Count", "Where and Select")]
    [InlineData(2, "-[|Math.Max(0, x.Sum(i => i.C) - 5)|]", "caps")]
    [InlineData(2, "[|x.OrderBy(i => i.A)|].Take(2).Sum(i => i.C)", "Where and Select")]
    [InlineData(2, "[|x.Where((i, n) => n > 0)|].Sum(i => i.C)", "takes no index")]
    [InlineData(2, "[|x.Sum(i => (int?)i.A)|].GetValueOrDefault()", "?? 0")]
    [InlineData(2, "[|x[0]|].C", "Where and Select")]
    [InlineData(2, "[|x.Indices|].Count", "Where and Select")]
    [InlineData(2, "[|x.Count % 2|]", "once for each N")]
    [InlineData(2, "([|Two > 1 ? x : y|]).Count", "different blocks")]
    [InlineData(2, "{ Func<long> sum = [|() => x.Sum(i => i.A)|]; return sum(); }", "local function")]
    [InlineData(2, "{ [|x = y|]; return x.Count; }", "one block")]
    [InlineData(2, "{ double? n = [|x.Count|]; return n.Value; }", "must")]
    [InlineData(
        2, "{ return x.Sum(i => [|Name()|].Length); static string Name([System.Runtime.CompilerServices.CallerMemberName] string "
        + "n = \"\") => n; }", "Caller")]
    [InlineData(3, "[|x.Count > 3|] ? 0 : y.Count", "once for each N")]
    [InlineData(3, "[|x.Any()|] ? 1 : 0", "branches")]
    [InlineData(3, "[|x.Count|] switch { 0 => 1, _ => 2 }", "branches")]
    [InlineData(3, "{ if ([|x.Sum(i => i.C) < 0|]) return 0; return y.Count; }", "branches")]
    [InlineData(3, "{ bool few = [|x.Count < 2|]; return few ? 1 : 0; }", "branches")]
    [InlineData(4, "x.Sum(i => i.C) / [|x.Count|] + y.Count", "once for each N")]
    [InlineData(5, "1.5 * ([|x.Sum(i => i.A) / 2|])", "to double")]
    [InlineData(5, "{ long n = x.Count; [|n /= 2|]; return n; }", "remainder")]
    [InlineData(6, "[|(int)x.Sum(i => i.B)|] * y.Count", "overflow")]
    [InlineData(6, "[|(double)x.Sum(i => i.D)|]", "decimal")]
    [InlineData(6, "[|(byte)x.Count|]", "byte")]
    [InlineData(7, "x.Where(i => [|x.Contains(i)|]).Count", "block 'X'")]
    [InlineData(8, "{ int rank = 0; return x.Sum(i => i.A * [|rank|]++); }", "one call of a selector")]
    [InlineData(8, "{ double w = 1; var a = x.Sum(i => i.A * w); [|w|] = 2; return a + y.Sum(i => i.A * w); }", "captures")]
    [InlineData(8, "{ int[] seen = [0]; return x.Sum(i => [|seen[0]|] += i.A); }", "one call of a selector")]
    [InlineData(8, "{ [|X[0]|] = X[1]; return x.Count; }", "outlives the term")]
    [InlineData(8, "{ int n = 1; return x.Count * [|n|]++ + y.Count * n; }", "middle")]
    [InlineData(9, "{ var miss = x.Sum(i => i.C) - 3; return y.Count - [|miss * miss|]; }", "subset sum")]
    [InlineData(9, "[|-0.5 * x.Count * x.Count|]", "subtracted while maximizing")]
    [InlineData(10, "[|Weight * x.Count * x.Count|]", "zero or more")]
    [InlineData(11, "[|x.Sum(i => i.C) <= Weight|] ? y.Count : 0", "[Constraint]")]
    [InlineData(11, "{ var cost = x.Sum(i => i.C); if ([|cost > 100|]) return -1e9; return y.Count; }", "[Constraint]")]
    [InlineData(1, "{ double t = 0; foreach (var i in {|x|}) t += i.A * [|x.Sum(j => j.B)|]; return t; }", "pairs of items")]
    [InlineData(1, "{|x.VectorSum(i => i.Doubles)|}.Dot([|x.VectorSum(i => i.Floats)|])", "block 'X'")]
    [InlineData(
        1, "{ double t = 0; foreach (var i in x) t += {|y.Sum(j => j.A)|} * [|y.Sum(j => j.A)|]; return t; }", "constants only")]
    [InlineData(2, "{ double t = 0; foreach (var i in x) { if (i.A < 0) [|break|]; t += i.C; } return t; }", "chosen before it")]
    [InlineData(2, "{ foreach (var i in x) if (i.A < 0) [|return 0;|] return y.Count; }", "chosen before it")]
    [InlineData(2, "{ [|try|] { return x.Count; } finally { } }", "Where and Select")]
    [InlineData(2, "{ double t = 0; [|again|]: t += x.Count; if (Two < 0) goto again; return t; }", "goto")]
    [InlineData(
        2, "(from i in x [|join j in y on i.Group equals j.Group|] from l in z select i.C).Sum()", "from, where, let and select")]
    [InlineData(2, "[|x.VectorSum(i => i.Doubles)[0]|]", "SquaredLength")]
    [InlineData(2, "[|Math.Pow(x.Sum(i => i.C), 3)|]", "constant 2")]
    [InlineData(2, "{ return x.Sum([|Score|]); double Score(Item i) => i.A * y.Count; }", "lambda")]
    [InlineData(3, "{ double t = 0; foreach (var i in x) if ([|t < 0|]) t += i.C; return t; }", "branches")]
    [InlineData(3, "{ double t = 0; for (int n = 0; [|n < x.Count|]; n++) t += n; return t; }", "once for each N")]
    [InlineData(3, "(from i in x from j in y where [|z.Count > i.A|] select j.C).Sum()", "branches")]
    [InlineData(4, "1 - x.Sum(i => i.C) / ([|1 + x.Sum(i => i.B)|])", "ratio")]
    [InlineData(6, "[|(long)x.Sum(i => i.C)|]", "No general rewrite")]
    [InlineData(
        8, "{ double t = 0, all = 0; foreach (var i in x) { t += i.C; all += [|t|]; } return all; }", "how far a loop has got")]
    [InlineData(8, "{ double t = 1; for (int n = 0; n < 2; n++) [|t|] *= x.Count; return t; }", "how far a loop has got")]
    [InlineData(8, "{ double last = 0; foreach (var i in x) last = i.C; return [|last|]; }", "how far a loop has got")]
    [InlineData(
        8, "{ double t = 0; bool first = true; foreach (var i in x) { if (first) t += 1; [|first|] = false; } return t; }",
        "carry state")]
    [InlineData(
        8, "{ double t = 0; HashSet<int> seen = []; foreach (var i in x) if ([|seen.Add(i.Group)|]) t += 1; return t; }",
        "carry state")]
    [InlineData(8, "{ List<Item> all = []; foreach (var i in x) [|all.Add(i)|]; return all.Count; }", "carry state")]
    [InlineData(8, "{ var random = new Random(1); return x.Sum(i => [|random.Next()|] * y.Count); }", "carry state")]
    [InlineData(8, "{ HashSet<int> seen = []; return (from i in x where [|seen.Add(i.Group)|] select i.C).Sum(); }", "carry state")]
    [InlineData(8, "{ var s = x; for (int n = 0; n < 2; n++) [|s|] = s.Where(i => i.A != n); return s.Count; }", "carry state")]
    [InlineData(9, "-[|x.VectorSum(i => i.Doubles).SquaredLength|]", "subtracted while maximizing")]
    [InlineData(10, "Enumerable.Range(-1, 3).Sum(n => [|n * x.Count * x.Count|])", "scaled by 'n'")]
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
    [InlineData("x.Sum(i => i.Doubles[n]) * y.Sum(i => i.C)", true)]
    [InlineData("Weight * n * x.Sum(i => i.A) * y.Count", true)]
    [InlineData("x.Sum(i => i.Doubles[n]) * y.Sum(i => i.Floats[n])", false)]
    public void A_loop_keeps_the_generated_solver_unless_two_factors_change(string added, bool isGenerated)
    {
        var build = new Build(Source("Looped", $"{{ double t = 0; for (int n = 0; n < 2; n++) t += {added}; return t; }}"));
        var fixture = (Fixture)build.Load().CreateInstance("Looped")!;

        SolveResult best = fixture.Solved(new SolveOptions { Method = SolveMethod.Search }).Solution;

        Assert.Equal(isGenerated, best.Statistics.UsedGeneratedSolver);
        Assert.Equal(!isGenerated, build.Diagnostics.Any(found => found.Id == "FBPO028"));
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
