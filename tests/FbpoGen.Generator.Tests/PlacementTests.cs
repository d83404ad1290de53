using System.Globalization;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FbpoGen.Generator.Tests;

/// <summary>Sound problems in awkward surroundings. Each must compile without a warning, and solve to 24.</summary>
public class PlacementTests
{
    // The best is (3 + 5) * (2 + 1), ahead of -4 * -5.
    private const string Blocks = "[Block] static int[] A => [3, -4, 5]; [Block] static int[] B => [2, -5, 1]; ";
    private const string Term = "[Term] static long T(Selection<int> a, Selection<int> b) => a.Sum(i => i) * b.Sum(i => i); ";
    private const string Members = Blocks + Term;
    private const string Run = "static object Run() => new P().Solve().Value; ";
    private const string Class = "[FactorizedProblem] partial class P { " + Members + Run + "}";

    [Theory]
    [InlineData(Class)]
    [InlineData("namespace One.Two; " + Class)]
    [InlineData("namespace @class.@event { namespace P { " + Class + " } }")]
    [InlineData("partial struct S { partial record R { partial interface I { partial record struct V { " + Class + " } } } }")]
    [InlineData(
        "partial class G<U> where U : struct { [FactorizedProblem] public partial class P<V> where V : class { " + Members + " } }"
        + "class C { static object Run() => new G<int>.P<string>().Solve().Value; }")]
    [InlineData(
        "[FactorizedProblem] partial class P<T, L>(L items, Func<T, long> f) where L : IEnumerable<T> { [Block] L Items => items; "
        + "[Term] long Gain(Selection<T> items) => items.Sum(f); } class C { static object Run() => new P<int, int[]>([24, -1], "
        + "i => i).Solve().Value; }")]
    [InlineData("[FactorizedProblem] partial record P { " + Members + Run + "}")]
    [InlineData("[FactorizedProblem] readonly partial struct P { " + Members + Run + "}")]
    [InlineData("[FactorizedProblem] partial record struct P([property: Block] int[] A, [property: Block] List<int> B) { " + Term
        + "static object Run() => new P([3, -4, 5], [2, -5, 1]).Solve().Value; }")]
    [InlineData("[FactorizedProblem] abstract partial class Q { " + Members + "} class P : Q { " + Run + "}")]
    [InlineData("partial class Outer { record Secret(int V); [FactorizedProblem] partial class P { [Block] Secret[] A => [new(24)]; "
        + "[Term] long T(Selection<Secret> a) => a.Sum(s => s.V); " + Run + "} }")]
    [InlineData(
        "[FactorizedProblem] partial class P { " + Blocks + Run
            + "[Term] private partial long T(Selection<int> a, Selection<int> b); "
        + "private partial long T(Selection<int> a, Selection<int> b) => a.Sum(i => i) * b.Sum(i => i); }")]
    [InlineData(
        "namespace A { [FactorizedProblem] partial class P { " + Members + " } [FactorizedProblem] partial class P<U> { "
            + Members + " } }"
        + "namespace a { " + Class + " }")]
    public void Wherever_the_type_sits(string source) => AssertSolves(new Build(Build.Usings + source));

    [Theory]
    [InlineData(
        "[FactorizedProblem] partial class @object { [Block] int[] @in = [3, -4, 5]; [Block] int[] Class = [2, -5, 1]; "
        + "int @int = 1; "
        + "[Term(Repeat = nameof(@int))] long @for(Selection<int> @in, Selection<int> @class, "
        + "int @do) => @in.Sum(@is => @is + @do) * @class.Sum(i => i); "
        + "static object Run() => new @object().Forbid(@in: [-4]).Solve().Terms.@for; }")]
    [InlineData(
        "[FactorizedProblem] partial class P { public int Value => 1; public string Status => \"\"; public int Terms => 2; "
        + "int Conditions => 3; " + Members + Run + "}")]
    [InlineData(
        "[FactorizedProblem] partial class P { [Block] int[] problem = [3, -4, 5]; [Block] int[] _k = [2, -5, 1]; int sum = 1, "
        + "count = 1, problem1 = 1; "
        + "[Term(Repeat = nameof(count))] long conditions(Selection<int> problem, Selection<int> k, "
        + "int n) => problem.Sum(i => i * problem1) * k.Sum(i => i) * sum; "
        + "static object Run() { var best = new P().Solve(); return new P().Evaluate(best.problem, best.K); } }")]
    [InlineData(
        "class System_ { } class Task { } class Problem { } class Math { } class Span<T> { } class Level { } class Kernel1 { } "
        + "class PSolver { } "
        + "class Form { } class Conditions { } class Sense { } namespace Domain { } class GeneratedCodeAttribute { } "
        + "namespace N { class System { } class FbpoGen { } class SolveOptions { } " + Class + " }")]
    [InlineData("[FactorizedProblem] partial class P { " + Blocks + Run
        + "[Term] long T(Selection<int> a, Selection<int> b) => a.Where(i => i < 9 && @\"</code>\u2028&\u0085\" != \"\").Sum(i "
        + "=> i) * b.Sum(i => i); }")]
    [InlineData(
        "[Obsolete] record Old(int V); [FactorizedProblem] partial class P { [Block, Obsolete(\"\", "
        + "DiagnosticId = \"MINE01\")] Old[] A => [new(24)]; "
        + "[Term, Obsolete(\"\")] long T(Selection<Old> a) => a.Sum(o => o.V); " + Run + "}")]
    [InlineData(
        "[FactorizedProblem] partial class P { [Block] (string? Name, int V)?[] A => [null, (null, 24)]; "
        + "[Block] string?[]? B => [null]; "
        + "[Term] long T(Selection<(string? N, int W)?> a, Selection<string> b) => a.Sum(p => p?.W ?? 0) * b.Count; " + Run + "}")]
    [InlineData(
        "record Brand(string Name); record Offer(Brand? Brand, int V); record Rules(int Most); "
        + "[FactorizedProblem] partial class P { int Most => 0; "
        + "Rules Rules => new(1); [Block, Limit(AtMost = nameof(Rules.Most), Per = nameof(Offer.Brand.Name))] "
        + "Offer[] A => [new(new(\"x\"), 20), new(new(\"x\"), 10), new(new(\"y\"), 4)]; "
        + "[Term] long T(Selection<Offer> a) => a.Sum(o => o.V); " + Run + "}")]
    public void Whatever_the_names(string source) => AssertSolves(new Build(Build.Usings + source));

    [Theory]
    [InlineData("abstract class Base { [Block] protected int[] A => [3, -4, 5]; [Block] internal static int[] B => "
        + "[2, -5, 1]; protected int One => 1; "
        + "[Term] protected long T(Selection<int> a, Selection<int> b) => Total(a) * b.Sum(i => i * One); "
        + "long Total(Selection<int> s) => s.Sum(i => i * this.One); } [FactorizedProblem] partial class P : Base { " + Run + "}")]
    [InlineData("partial class Base { int Most => 2; [Block, Limit(AtMost = nameof(Most))] int[] _a = [3, 1, 5]; "
        + "[Block] int[] B => [2, -5, 1]; " + Term
        + "} [FactorizedProblem] partial class P : Base { int _a => 0; " + Run + "} [FactorizedProblem] partial class Q : Base;")]
    [InlineData(
        "[FactorizedProblem] partial class Base { " + Blocks
            + "[Term] static long T(Selection<int> a, Selection<int> b) => 2 * a.Sum(i => i) * b.Sum(i => i); } "
        + "[FactorizedProblem] partial class P : Base { [Term] long U(Selection<int> a, Selection<int> b) => "
        + "-a.Sum(i => i) * b.Sum(i => i); "
        + "static object Run() => ((Base)new P()).Solve().Value - new P().Solve().Value; }")]
    [InlineData("abstract partial class Base<U> { protected int Most => 2; "
        + "[Block, Limit(AtMost = nameof(Most))] public abstract U[] A { get; } "
        + "protected abstract long Of(U item); [Term] long T(Selection<U> a) => a.Sum(Of); } "
        + "[FactorizedProblem] partial class P : Base<int> { "
        + "public override int[] A => [20, 1, 4]; protected override long Of(int item) => item; " + Run + "}")]
    [InlineData(
        "abstract partial class Base { " + Blocks
            + "protected abstract long Of(Selection<int> s); [Term] protected abstract long U(Selection<int> a); "
        + "[Term] long T(Selection<int> a, Selection<int> b) => Of(a) * Of(b); } [FactorizedProblem] sealed partial class P : Base { "
        + "protected override long Of(Selection<int> s) => s.Sum(i => i); protected override long U(Selection<int> a) => 0 * a.Count; "
        + Run + "}")]
    [InlineData(
        "class Base { [Term] public virtual long T(Selection<int> a, Selection<int> b) => a.Sum(i => i) * b.Sum(i => i) + 1; } "
        + "[FactorizedProblem] partial class P : Base { " + Blocks + Run
        + "[Term] public sealed override long T(Selection<int> a, Selection<int> b) => base.T(a, b) - 1; }")]
    public void Whatever_it_inherits(string source) => AssertSolves(new Build(Build.Usings + source));

    /// <summary>Each of these compiled with release 1.0, and must mean the same now.</summary>
    [Theory]
    [InlineData("[FactorizedProblem] partial class P { " + Members + "int Assess => 20; int StartFromKeys(int n) => n; "
        + "static object Run() => new P().Assess + new P().StartFromKeys(4); }")]
    [InlineData(
        "[FactorizedProblem] partial class Q { " + Members
            + "} class P : Q { public int Assess() => 24; static object Run() => new P().Assess(); }")]
    [InlineData(
        "[FactorizedProblem] partial class P { " + Members + "} static class E { static int Assess(this P p, int[] a, int[] b) => 20; "
        + "static int Describe(this P.Solution s) => 4; static object Run() => "
        + "new P().Assess([], []) + new P().Solve().Describe(); }")]
    [InlineData(
        "partial class O { static int Assess(int n) => n; [FactorizedProblem] partial class P { "
            + Members + "static object Run() => Assess(24); } }")]
    [InlineData("record Assessment(int V); record SelectionKeys; [FactorizedProblem] partial class P { "
        + "[Block] Assessment[] Fake => [new(20)]; "
        + "[Block] int[] BestSoFar => [4]; [Block] int[] ToKeys => []; "
        + "[Term] long Describe(Selection<Assessment> fake, Selection<int> bestSoFar, "
        + "Selection<int> toKeys) => fake.Sum(a => a.V) + bestSoFar.Sum(i => i) + toKeys.Count; " + Run + "}")]
    [InlineData("[FactorizedProblem] partial class P { "
        + "[Block] int[] value = [3, -4, 5], bound = [2, -5, 1], error = [], keys = []; int __Assess => 0; "
        + "[Term] long T(Selection<int> value, Selection<int> bound, Selection<int> error, Selection<int> keys) => "
        + "value.Sum(i => i) * bound.Sum(i => i) + error.Count + keys.Count; " + Run + "}")]
    public void New_members_give_way(string source) => AssertSolves(new Build(Build.Usings + source));

    [Fact]
    public void Each_file_keeps_its_own_usings_and_aliases()
    {
        static string Part(string alias, string term) => $$"""
            using FbpoGen;
            using Scale = {{alias}};
            namespace N
            {
                using static System.Math;
                partial class P { [Term] long {{term}}(Selection<int> a, Selection<int> b) =>
                    a.Sum(i => i * Abs(Scale.By)) * b.Sum(i => i); }
            }
            """;
        AssertSolves(new Build(
            Build.Usings + "static class Two { public const int By = 2; } static class One { public const int By = 1; } "
            + "namespace N { [FactorizedProblem] partial class P { " + Blocks
            + "static object Run() => new P().Solve().Value / 3; } }",
            Part("Two", "First"),
            Part("One", "Second")));
    }

    [Theory]
    [InlineData(NullableContextOptions.Enable, true)]
    [InlineData(NullableContextOptions.Disable, false)]
    public void With_documentation_warnings_and_no_usings(NullableContextOptions nullable, bool checkOverflow)
    {
        const string Source = """
            [assembly: System.CLSCompliant(true)]
            /// <summary>A problem.</summary>
            [FbpoGen.FactorizedProblem]
            public partial class P
            {
                [FbpoGen.Block] string[] A => ["abc", "defgh"];
                [FbpoGen.Block] int[] B => [2, -5, 1];
                [FbpoGen.Term(Repeat = 3)]
                long T(FbpoGen.Selection<string> a, FbpoGen.Selection<int> b, int k) =>
                    a.Sum(s => k < 1 ? s.Length : 0) * b.Sum(i => i + k);
                static object Run() => new P().Solve().Value;
            }
            """;
        CSharpCompilation input = Build.Compile([Source], new CSharpParseOptions(documentationMode: DocumentationMode.Diagnose));
        AssertSolves(
            new Build(input.WithOptions(Build.Options.WithNullableContextOptions(nullable).WithOverflowChecks(checkOverflow))));
    }

    [Fact]
    public void Two_users_of_the_package_can_share_their_internals()
    {
        string friend = "[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Second\")] ";
        var first = new Build(Build.Usings + friend + "[FactorizedProblem] partial class Q { " + Members + "}");
        CSharpCompilation second =
            Build.Compile([Build.Usings + Class + " class C { public object Use() => new Q().Solve().Value; }"])
            .WithAssemblyName("Second")
            .AddReferences(MetadataReference.CreateFromStream(first.Emit()));
        AssertSolves(new Build(second));
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void The_output_is_the_same_in_every_culture(string culture)
    {
        string source = Build.Usings
            + "[FactorizedProblem] partial class P { [Block] int[] Items => [3, -4, 5]; [Block] int[] Index => [2, -5, 1]; " + Run
            + "[Term] decimal T(Selection<int> items, Selection<int> index) => -2 * (items.Sum(i => i) * -0.5m) * index.Sum(i => "
            + "i); }";
        string[] Output(Build build) => [.. build.Generated.Select(file => file.HintName + file.SourceText)];
        string[] expected = Output(new Build(source));

        CultureInfo original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            var build = new Build(source);
            Assert.Equal(expected, Output(build));
            AssertSolves(build);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    private static void AssertSolves(Build build)
    {
        Assert.Empty(build.Complaints);
        Assert.Equal(24, Convert.ToDecimal(build.Run(), CultureInfo.InvariantCulture));
    }
}
