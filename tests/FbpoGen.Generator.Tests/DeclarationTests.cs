using System.Globalization;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Tests;

/// <summary>Mistakes outside a term's body. The class is also used, so that an error that cascades shows.</summary>
public class DeclarationTests
{
    private const string Block = "[Block] public Item[] Items = [];";
    private const string Term = "[Term] long Gain(Selection<Item> items) => items.Sum(i => i.A);";

    [Theory]
    [InlineData(15, "P", Block)]
    [InlineData(15, "P", "public Item[] Items = []; " + Term)]
    [InlineData(16, "Items", "[Block] public int[,] Items = { }; " + Term)]
    [InlineData(16, "Items", "[Block] public Item[] Items { set { } } " + Term)]
    [InlineData(16, "Items", "[field: Block] public Item[] Items { get; } = []; " + Term)]
    [InlineData(17, "scale", Block + "[Term] long Gain(Selection<Item> items, int scale) => items.Count * scale;")]
    [InlineData(
        17, "_items", Block + "[Term] long Gain(Selection<Item> items, Selection<Item> _items) => items.Count * _items.Count;")]
    [InlineData(18, "Selection<int>", Block + "[Term] long Gain(Selection<int> items) => items.Count;")]
    [InlineData(19, "string", Block + "[Term] string Gain(Selection<Item> items) => \"\";")]
    [InlineData(19, "Gain", Block + "[Term] long Gain<T>(Selection<Item> items) => items.Count;")]
    [InlineData(19, "Gain", Block + "[Term, Obsolete(\"\", true)] long Gain(Selection<Item> items) => items.Count;")]
    [InlineData(19, "items", Block + "[Term] long Gain(in Selection<Item> items) => items.Count;")]
    [InlineData(19, "get", Block + "long Gain { [Term] get => 1; }")]
    [InlineData(20, "Repeat = 0", Block + "[Term(Repeat = 0)] long Gain(Selection<Item> items, int k) => items.Count;")]
    [InlineData(20, "Repeat = 2.5", Block + "[Term(Repeat = 2.5)] long Gain(Selection<Item> items, int k) => items.Count;")]
    [InlineData(20, "Repeat = 2", Block + "[Term(Repeat = 2)] long Gain(Selection<Item> items) => items.Count;")]
    [InlineData(20, "AtMost = -1", "[Limit(AtMost = -1)]" + Block + Term)]
    [InlineData(20, "AtMost = null", "[Limit(AtMost = null)]" + Block + Term)]
    [InlineData(20, "AtMost = new[] { 1 }", "[Limit(AtMost = new[] { 1 })]" + Block + Term)]
    [InlineData(20, "AtMost = 5000000000", "[Limit(AtMost = 5000000000)]" + Block + Term)]
    [InlineData(20, "AtMost = nameof(Item.A)", "public int A = 1; [Limit(AtMost = nameof(Item.A))]" + Block + Term)]
    [InlineData(20, "AtMost = nameof(Gain)", "[Limit(AtMost = nameof(Gain))]" + Block + Term)]
    [InlineData(20, "Limit", "[Limit]" + Block + Term)]
    [InlineData(20, "Exactly = 1", "[Limit(AtMost = 2, Exactly = 1)]" + Block + Term)]
    [InlineData(20, "AtLeast = 3", "[Limit(AtLeast = 3, AtMost = 2)]" + Block + Term)]
    [InlineData(20, "Per = nameof(Group)", "public int Group = 1; [Limit(AtMost = 1, Per = nameof(Group))]" + Block + Term)]
    [InlineData(
        20, "Per = nameof(Item.A)", "[Limit(AtMost = 1, Per = nameof(Item.Group)), Limit(AtMost = 1, Per = nameof(Item.A))]"
            + Block + Term)]
    [InlineData(20, "Key = \"Id\"", "[Block(Key = \"Id\")] public Item[] Items = []; " + Term)]
    [InlineData(20, "Key = nameof(Item.Doubles)", "[Block(Key = nameof(Item.Doubles))] public Item[] Items = []; " + Term)]
    [InlineData(11, "AtMost = nameof(Budget)", "public decimal Budget = 1; [Limit(AtMost = nameof(Budget))]" + Block + Term)]
    [InlineData(21, "Solution", "public class Solution; " + Block + Term)]
    [InlineData(21, "Evaluate", "public int Evaluate => 1; " + Block + Term)]
    [InlineData(21, "Status", "[Block] public Item[] Status = []; " + Block + Term)]
    [InlineData(21, "_items", Block + "[Block] public Item[] _items = []; " + Term)]
    [InlineData(21, "Gain", Block + Term + "[Term] long Gain() => 1;")]
    [InlineData(
        22, "Items", "record Secret; [Block] Secret[] Items => []; [Term] long Gain(Selection<Secret> items) => items.Count;")]
    [InlineData(22, "Local", Block + "[Term] long Gain(Selection<Item> items) => items.Sum(i => Local.Of(i));")]
    [InlineData(23, "Limit(AtMost = 1)", "[Limit(AtMost = 1)] public Item[] Items = []; " + Term)]
    [InlineData(23, "Inner", Block + Term + "public long Outer() { return Inner(); [Term] static long Inner() => 1; }")]
    public void One_mistake_gives_one_error(int rule, string at, string members)
    {
        Diagnostic error = Assert.Single(new Build(Source(members)).Complaints);
        Assert.Equal(($"FBPO{rule:000}", at), (error.Id, Build.TextAt(error.Location)));
    }

    [Theory]
    [InlineData(20, "[FactorizedProblem((Sense)7)] partial class P { " + Block + Term + " }")]
    [InlineData(14, "[FactorizedProblem] ref partial struct P() { " + Block + Term + " }")]
    [InlineData(14, "file partial class Outer { [FactorizedProblem] partial class P { " + Block + Term + " } }")]
    [InlineData(21, "[FactorizedProblem] partial class Solution { " + Block + Term + " }")]
    [InlineData(
        21, "record Solution; [FactorizedProblem] partial class P { [Block] Solution[] All => []; "
        + "[Term] int N(Selection<Solution> all) => all.Count; }")]
    [InlineData(13, "class Base { " + Term + " } [FactorizedProblem] partial class P : Base { " + Block + " }")]
    [InlineData(23, "class Other { " + Term + " } [FactorizedProblem] partial class P { " + Block + Term + " }")]
    [InlineData(23, "interface I { [Term] long N() => 1; } [FactorizedProblem] partial class P : I { " + Block + Term + " }")]
    [InlineData(
        21, "class Base { " + Block + " } [FactorizedProblem] partial class P : Base { [Block] int[] _items = []; " + Term + " }")]
    [InlineData(
        19, "class Base { [Term] public virtual long N() => 1; } [FactorizedProblem] partial class P : Base { " + Block + Term + " }")]
    public void One_mistake_in_the_type_gives_one_error(int rule, string source) =>
        Assert.Equal($"FBPO{rule:000}", Assert.Single(new Build(FixtureSource.Usings + source).Complaints).Id);

    [Theory]
    [InlineData("[Block] public Missing[] Items = []; " + Term)]
    [InlineData(Block + "[Term] Missing Gain(Selection<Item> items) => items.Count;")]
    [InlineData(Block + "[Term] long Gain(Selection<Item> items) => items.Sum(i => i.Missing);")]
    [InlineData(Block + "[Term] long Gain(Selection<Item> items) => items.Count * ;")]
    [InlineData(Block + "[Term] long Gain(Selection<Item> items) { int n; return items.Sum(i => i.A * n); }")]
    [InlineData(Block + "[Term] long Gain(Selection<Item> items) { }")]
    [InlineData("[Limit(AtMost = nameof(Missing))]" + Block + Term)]
    [InlineData("[Limit(AtMost = Missing)]" + Block + Term)]
    public void A_compiler_error_is_not_repeated(string members) =>
        Assert.StartsWith("CS", Assert.Single(new Build(Source(members)).Complaints).Id, StringComparison.Ordinal);

    /// <summary>The compiler reports a missing 'partial' itself, once it has seen the generated part.</summary>
    [Theory]
    [InlineData("CS0260", "[FactorizedProblem] class P { MEMBERS object Own() => Solve(); }", "P.Solution best = new P().Solve();")]
    [InlineData(
        "CS0260", "class O { [FactorizedProblem] public partial class P { MEMBERS } }", "O.P.Solution best = new O.P().Solve();")]
    [InlineData(
        "FBPO014", "[FactorizedProblem] static partial class P { MEMBERS }",
        "P.Solution best = P.Forbid(items: []).Solve(); P.Solve();")]
    [InlineData("FBPO014", "[FactorizedProblem] ref partial struct P { MEMBERS }", "P.Solution best = new P().Solve();")]
    [InlineData("FBPO014", "[FactorizedProblem] file partial class P { MEMBERS }", "var best = new P().Require(items: []).Solve();")]
    [InlineData("FBPO014", "[FactorizedProblem] file class P { MEMBERS }", "var best = new P().Solve(); new P().SolveAsync().Wait();")]
    public void A_type_that_cannot_be_a_problem_gives_one_error_however_it_is_used(string id, string type, string use)
    {
        const string Members = "[Block] static Item[] Items => []; [Term] static long Gain(Selection<Item> items) => items.Count;";
        const string Reads = "best.Value + best.Terms.Gain + best.Items.Sum(i => i.A)";
        string source = FixtureSource.Usings + type.Replace("MEMBERS", Members, StringComparison.Ordinal)
            + $" static class Caller {{ static long Run() {{ {use} return {Reads}; }} }}";

        Assert.Equal(id, Assert.Single(new Build(source).Complaints).Id);
    }

    [Fact]
    public void A_file_local_problem_with_file_local_items_gives_one_error()
    {
        const string Source = "file record Dish(int A); [FactorizedProblem] file class P { [Block] Dish[] Dishes => []; "
            + "[Term] long Gain(Selection<Dish> dishes) => dishes.Count; } class C { object Run() => "
            + "new P().Solve().Dishes.Select(d => d.A); }";
        Assert.Equal("FBPO014", Assert.Single(new Build(Build.Usings + Source).Complaints).Id);
    }

    [Fact]
    public void Terms_are_not_inherited_from_another_assembly()
    {
        var library = new Build(FixtureSource.Usings + "[FactorizedProblem] public partial class Base { " + Block + Term + " }");
        CSharpCompilation user = Build.Compile([FixtureSource.Usings + "[FactorizedProblem] partial class P : Base;"])
            .AddReferences(MetadataReference.CreateFromStream(library.Emit()));

        Assert.Equal("FBPO023", Assert.Single(new Build(user).Complaints).Id);
    }

    [Fact]
    public void Code_that_is_cut_off_anywhere_crashes_nothing()
    {
        const string Whole = "[FactorizedProblem(Sense.Minimize)] partial class P<T> { [Block, Limit(AtMost = 1, "
            + "Per = nameof(Item.A))] Item[] Items = []; "
            + "[Term(Repeat = 2)] double Gain(Selection<Item> items, int k) { var s = items.Where(i => i.A > k); "
            + "double t = H(s); foreach (var i in s) { if (k > 0) continue; t += i.A; } return t + (from i in s select i.A).Sum(); } "
            + "static double H(Selection<Item> s) => s.Count / 2.0; }";
        SyntaxToken[] tokens = [.. SyntaxFactory.ParseTokens(Whole)];
        string[] broken =
            [.. tokens.SelectMany(token => new[] { Whole[..token.SpanStart], Whole.Remove(token.SpanStart, token.Span.Length) })];

        var build = new Build([.. broken.Select((source, index) => $"{FixtureSource.Usings}namespace N{index};\n{source}")]);

        Assert.DoesNotContain(build.Diagnostics, found => found.Id == "AD0001");
        Assert.Contains(build.Diagnostics, found => found.Id.StartsWith("FBPO", StringComparison.Ordinal));
    }

    [Fact]
    public void The_attribute_on_two_parts_is_only_the_compilers_error() => Assert.Equal(
        "CS0579",
        Assert.Single(new Build(Source(Block + Term), Build.Usings + "[FactorizedProblem] partial class P;").Complaints).Id);

    [Fact]
    public void An_older_language_version_is_named()
    {
        string source = "using FbpoGen; [FactorizedProblem] partial class P { [Block] int[] X => new int[1]; "
            + "[Term] int N(Selection<int> x) => x.Count; }";
        Diagnostic error =
            Assert.Single(new Build(Build.Compile([source], new CSharpParseOptions(LanguageVersion.CSharp10))).Complaints);
        Assert.Contains("C# 12", error.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    [Fact]
    public void A_suppressed_error_is_thrown_by_Solve()
    {
        var build = new Build(
            "#pragma warning disable FBPO002\n"
                + Source(Block + "[Term] long Gain(Selection<Item> items) => items.Max(i => i.A);"));
        Assert.StartsWith(
            "FBPO002: Term 'Gain'", Assert.Throws<InvalidOperationException>(build.Run).Message, StringComparison.Ordinal);
    }

    private static string Source(string members) => FixtureSource.Usings + $$"""
        [FactorizedProblem] public partial class P { {{members}} }
        file static class Local { public static int Of(Item item) => item.A; }
        static class Caller { static object Run() => new P().Solve().Value; }
        """;
}
