using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Tests;

/// <summary>
/// Each rewrite is taken from the message and applied. What the solver then finds must be the optimum of the original methods, by
/// brute force, for several sets of data.
/// </summary>
public partial class AdviceTests
{
    private static readonly int[] Seeds = [1, 2, 3];

    [Theory]
    [InlineData("x.Sum(i => i.C) * x.Count - y.Count * x.Sum(i => i.A)")]
    [InlineData("{ double t = 0; foreach (var i in x) t += i.C * x.Count(); return t; }")]
    [InlineData("x.Sum(i => x.Count)")]
    [InlineData("x.Count > 2 ? -1 : x.Sum(i => i.C) * y.Count")]
    [InlineData("{ var few = x.Count - 1; if (few < 2) return y.Count; return x.Sum(i => i.A); }")]
    [InlineData("12 * x.Sum(i => i.C) * y.Sum(i => i.A) / x.Count + z.Count")]
    [InlineData("x.Average(i => 12 * i.C) - x.Average(i => 12 * i.A * y.Count)")]
    [InlineData("x.Sum(i => i.C) - Math.Pow(x.Count - 2, 2)")]
    [InlineData("x.Sum(i => i.C) + Math.Min(x.Count, 2) + x.Count % 2")]
    [InlineData("y.Where(i => i.Id < x.Count).Sum(i => i.C) - x.Sum(i => i.A)")]
    public void Solving_once_for_each_count_finds_the_optimum(string body)
    {
        const string Advice = "Put [Limit(Exactly = nameof(N))] on 'X', which makes its count a constant. Then solve once for each N";
        var some = new LimitSource(", Limit(AtLeast = 1)", "s.Count >= 1");
        var original = new Model(body, some);
        Assert.Contains(Advice, Message(original), StringComparison.Ordinal);

        var fixedCount = new LimitSource(", Limit(Exactly = nameof(N))", "s.Count == N");
        AssertSameOptimum(original, [.. Enumerable.Range(1, 4).Select(n => new Model(body, fixedCount, $"int N => {n};"))]);
    }

    [Theory]
    [InlineData("Math.Max(x.Sum(i => i.C), y.Sum(i => i.C) * z.Count) - x.Count", false)]
    [InlineData("y.Count - 2 * Math.Min(x.Sum(i => i.C), 1)", false)]
    [InlineData("Math.Abs(x.Sum(i => i.C) - y.Count) / 2", false)]
    [InlineData("Math.Min(x.Sum(i => i.C), y.Sum(i => i.C)) + x.Count", true)]
    [InlineData("-Math.Abs(x.Sum(i => i.C))", true)]
    public void Solving_once_for_each_side_finds_the_optimum(string body, bool minimize)
    {
        var original = new Model(body) { Minimize = minimize };
        Match advice = EachSide().Match(Message(original));
        string extreme = Build.TextAt(Error(original).Location);

        AssertSameOptimum(
            original, [Rewrite(original, extreme, $"({advice.Groups[1]})"), Rewrite(original, extreme, $"({advice.Groups[2]})")]);
    }

    [Theory]
    [InlineData("-Lambda * e * e", "-2", false)]
    [InlineData("Lambda * e * e", "-2", true)]
    [InlineData("-(e * e / Lambda)", "-2", false)]
    [InlineData("(Lambda - 1) * e * e", "3", false)]
    public void The_guard_on_a_square_keeps_the_optimum_or_throws(string square, string lambda, bool minimize)
    {
        string body = $"{{ var e = x.Sum(i => i.C); return y.Count + {square}; }}";
        var original = new Model(body, Members: $"double Lambda => {lambda};") { Minimize = minimize };
        Match advice = Guard().Match(Message(original));
        Model guarded = Rewrite(original, advice.Groups[1].Value, advice.Groups[2].Value);
        AssertSameOptimum(original, [guarded]);

        // With the other sign, the model is another one, and must not be solved as this.
        Fixture penalty = Load([guarded with { Members = $"double Lambda => -({lambda});" }], compiles: true).First();
        Assert.Throws<InvalidOperationException>(() => penalty.Problem);
    }

    [Theory]
    [InlineData("(int)x.Sum(i => i.B) * y.Count", "remove the cast", "(int)", "")]
    [InlineData("(double)x.Sum(i => i.D) * y.Count", "inside the selector", "(double)x.Sum(i => i.D)", "x.Sum(i => (double)i.D)")]
    [InlineData(
        "x.Sum(i => i.A > 0 ? null : (int?)i.B).Value", "add '?? 0'", "i.A > 0 ? null : (int?)i.B).Value",
        "(i.A > 0 ? null : (int?)i.B) ?? 0)")]
    [InlineData("{ Func<long> f = () => x.Sum(i => i.A); return f(); }", "local function", "Func<long> f = () =>", "long f() =>")]
    [InlineData("{ return x.Sum(F); double F(Item i) => i.A * y.Count; }", "must be a lambda", "Sum(F)", "Sum(i => F(i))")]
    [InlineData("(Two > 1 ? x : y).Count", "within each side", "x : y).Count", "x.Count : y.Count)")]
    [InlineData(
        "{ double t = 0, w = 1; for (int n = 0; n < 2; n++) { t += x.Sum(i => i.A * w); w *= -2; } return t; }", "a new local",
        "t += x.Sum(i => i.A * w);", "double now = w; t += x.Sum(i => i.A * now);")]
    public void A_rewrite_in_words_keeps_the_optimum(string body, string words, string before, string after)
    {
        var original = new Model(body);
        Assert.Contains(words, Message(original), StringComparison.Ordinal);
        AssertSameOptimum(original, [Rewrite(original, before, after)]);
    }

    [Theory]
    [InlineData("x.Sum(i => i.A) * x.Sum(i => i.B)")]
    [InlineData("x.Sum(i => i.A) * x.Count(i => i.B > 0)")]
    [InlineData("x.Sum(i => i.C) / (1 + Math.Pow(y.Count, 2))")]
    [InlineData("Math.Min(x.Sum(i => i.C), 3)")]
    [InlineData("-Math.Max(x.Sum(i => i.C), y.Sum(i => i.C))")]
    [InlineData("-Math.Pow(x.Sum(i => i.C) - 3, 2)")]
    [InlineData("x.Max(i => i.C) + x.Sum(i => i.A)")]
    [InlineData("(long)x.Sum(i => i.C)")]
    public void Where_no_rewrite_keeps_the_model_none_is_offered(string body)
    {
        string message = Message(new Model(body));

        Assert.EndsWith("o general rewrite keeps this model.", message, StringComparison.Ordinal);
        Assert.DoesNotMatch("NP-hard|price|Exactly", message);
    }

    /// <summary>Each repetition could take another side, so two solves would not do.</summary>
    [Theory]
    [InlineData("Enumerable.Range(0, 2).Sum(n => Math.Max(x.Sum(i => i.A * n), 1))")]
    [InlineData("Math.Max(x.Sum(i => i.A), 1) * y.Sum(i => i.C)")]
    [InlineData("Weight * Math.Abs(x.Sum(i => i.A))")]
    public void An_extreme_whose_direction_is_unknown_gets_no_rewrite(string body) =>
        Assert.DoesNotMatch(EachSide(), Message(new Model(body)));

    private static Model Rewrite(Model model, string before, string after)
    {
        Assert.Contains(before, model.Body, StringComparison.Ordinal);
        return model with { Body = model.Body.Replace(before, after, StringComparison.Ordinal) };
    }

    private static void AssertSameOptimum(Model original, Model[] rewrites)
    {
        (Fixture[] originals, Fixture[] rewritten) = (Load([original], compiles: false), Load(rewrites, compiles: true));
        for (int seed = 0; seed < Seeds.Length; seed++)
        {
            decimal[] optima = [.. rewritten.Where((_, index) => index % Seeds.Length == seed)
                .Select(fixture => Fixture.Exactly(fixture.Solved(new SolveOptions()).Solution.ExactValue))];
            decimal best = original.Minimize ? optima.Min() : optima.Max();
            Assert.Equal(originals[seed].Optimum(original.Minimize ? Sense.Minimize : Sense.Maximize), best);
        }
    }

    // One fixture for each model and seed.
    private static Fixture[] Load(Model[] models, bool compiles)
    {
        (Model Model, int Seed)[] cases = [.. from model in models from seed in Seeds select (model, seed)];
        var build = new Build([.. cases.Select((entry, index) => entry.Model.Source($"P{index}", entry.Seed))]);
        if (compiles)
            Assert.Empty(build.Complaints);
        Assembly assembly = build.Load();
        return [.. cases.Select((_, index) => (Fixture)assembly.CreateInstance($"P{index}")!)];
    }

    private static Diagnostic Error(Model model) =>
        Assert.Single(new Build(model.Source("P", seed: 1)).Complaints, found => found.Severity == DiagnosticSeverity.Error);

    private static string Message(Model model) => Error(model).GetMessage(CultureInfo.InvariantCulture);

    [GeneratedRegex("Solve once with '(.*)' in its place and once with '(.*)', and keep the better")]
    private static partial Regex EachSide();

    [GeneratedRegex("is scaled by '(.*?)'.*write '(.*)' in its place")]
    private static partial Regex Guard();

    private sealed record Model(string Body, LimitSource? Limit = null, string Members = "")
    {
        public bool Minimize { get; init; }

        public string Source(string name, int seed) => FixtureSource.Usings + FixtureSource.Class(
            name, [new("double", Body)], seed, Minimize, [Limit ?? LimitSource.None, LimitSource.None, LimitSource.None], Members);
    }
}
