using FbpoGen.CodeFixes;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace FbpoGen.Generator.Tests;

/// <summary>Each case has several diagnostics, so the testing library checks Fix All as well as fixing one at a time.</summary>
public class CodeFixTests
{
    [Fact]
    public Task Partial_is_added_to_the_problem_and_the_types_around_it() => Verify<AddPartialFix>(
        """
        // A comment stays in front.
        class {|FBPO013:Outer|}
        {
            [FactorizedProblem]
            public sealed record {|FBPO013:P|}
            {
                [Block] int[] X => [];
                [Term] int T(Selection<int> x) => x.Count;
            }
        }
        """,
        """
        // A comment stays in front.
        partial class Outer
        {
            [FactorizedProblem]
            public sealed partial record P
            {
                [Block] int[] X => [];
                [Term] int T(Selection<int> x) => x.Count;
            }
        }
        """);

    [Fact]
    public Task A_parameter_is_renamed_to_its_block() => VerifyMembers<RenameParameterFix>(
        """
        [Term] long T(Selection<Item> {|FBPO017:chosen|}) => chosen.Count + chosen.Sum(i => i.A);
        [Term] long U(Selection<Item> items, Selection<int> {|FBPO017:ns|}) => items.Count * ns.Count;
        """,
        """
        [Term] long T(Selection<Item> items) => items.Count + items.Sum(i => i.A);
        [Term] long U(Selection<Item> items, Selection<int> numbers) => items.Count * numbers.Count;
        """);

    [Fact]
    public Task No_rename_is_offered_when_two_parameters_want_the_block()
    {
        const string Members = "[Term] long T(Selection<Item> {|FBPO017:a|}, Selection<Item> {|FBPO017:b|}) => a.Count * b.Count;";
        return VerifyMembers<RenameParameterFix>(Members, Members);
    }

    [Fact]
    public Task A_parameter_becomes_a_selection() => VerifyMembers<SelectionTypeFix>(
        "[Term] long T({|FBPO018:IEnumerable<Item>|} items, {|FBPO018:List<int>|} numbers) => items.Sum(i => i.A) * numbers.Count;",
        "[Term] long T(Selection<Item> items, Selection<int> numbers) => items.Sum(i => i.A) * numbers.Count;");

    [Fact]
    public Task The_selection_replaces_the_block() => VerifyMembers<UseSelectionFix>(
        "[Term] long T(Selection<Item> items, Selection<int> numbers) => {|FBPO025:Items|}.Sum(i => i.A) * "
            + "{|FBPO025:this.Numbers|}.Count();",
        "[Term] long T(Selection<Item> items, Selection<int> numbers) => items.Sum(i => i.A) * numbers.Count();");

    [Fact]
    public Task A_division_is_made_exact() => VerifyMembers<ExactDivisionFix>(
        """
        [Term] decimal T(Selection<Item> items) => {|FBPO005:items.Count / 2|} * 1.5m;
        [Term] long U(Selection<int> numbers) { long n = {|FBPO005:3 * numbers.Count / 4|}; int m = 2; var k = n; return k * m; }
        [Term] BigInteger V(Selection<int> numbers) => {|FBPO005:numbers.Sum(n => new BigInteger(n)) / 3|};
        """,
        """
        [Term] decimal T(Selection<Item> items) => (decimal)items.Count / 2 * 1.5m;
        [Term] double U(Selection<int> numbers) { double n = (double)(3 * numbers.Count) / 4; int m = 2; var k = n; return k * m; }
        [Term] Rational V(Selection<int> numbers) => (Rational)numbers.Sum(n => new BigInteger(n)) / 3;
        """);

    [Fact]
    public Task A_budget_becomes_a_constraint() => VerifyIndented<BudgetToConstraintFix>(
        """
        [Term]
        static long Gain(Selection<Item> items, Selection<int> numbers) =>
            {|FBPO011:items.Sum(i => i.A) + numbers.Count <= 9|} ? items.Sum(i => i.B) : 0;

        // A mere penalty goes altogether.
        [Term(Repeat = 2)]
        long Fine(Selection<Item> items, int k) => {|FBPO011:items.Sum(i => i.A) > 5 + k|} || items.Count < 1 ? -1000 : 0;
        """,
        """
        [Term]
        static long Gain(Selection<Item> items) =>
            items.Sum(i => i.B);

        [Constraint]
        static bool GainWithinBudget(Selection<Item> items, Selection<int> numbers) => items.Sum(i => i.A) + numbers.Count <= 9;

        // A mere penalty goes altogether.
        [Constraint(Repeat = 2)]
        bool FineWithinBudget(Selection<Item> items, int k) => items.Sum(i => i.A) <= 5 + k && items.Count >= 1;
        """);

    [Fact]
    public Task A_guard_on_a_budget_takes_its_locals_along() => VerifyIndented<BudgetToConstraintFix>(
        """
        [Term]
        long Gain(Selection<Item> items, Selection<int> numbers)
        {
            long each = numbers.Count, gain = items.Sum(i => i.B);
            long spent = items.Sum(i => i.A) * each;
            if ({|FBPO011:spent > 9|})
                return -1000;
            return gain;
        }

        [Term]
        long More(Selection<int> numbers)
        {
            if ({|FBPO011:numbers.Sum(n => n) >= 3|})
            {
                return numbers.Count;
            }

            return 0;
        }
        """,
        """
        [Term]
        long Gain(Selection<Item> items)
        {
            long gain = items.Sum(i => i.B);
            return gain;
        }

        [Constraint]
        bool GainWithinBudget(Selection<Item> items, Selection<int> numbers)
        {
            long each = numbers.Count;
            long spent = items.Sum(i => i.A) * each;
            return spent <= 9;
        }

        [Term]
        long More(Selection<int> numbers)
        {
            return numbers.Count;
        }

        [Constraint]
        bool MoreWithinBudget(Selection<int> numbers) => numbers.Sum(n => n) >= 3;
        """);

    [Theory]
    [InlineData("=> {|FBPO011:items.Sum(i => i.A) <= 9|} ? items.Count : 2 * items.Count;")]
    [InlineData("=> {|FBPO011:items.Sum(i => i.A) <= 9|} ? Items.Length - 7 : 0;")]
    [InlineData("=> {|FBPO011:items.Sum(i => i.A) <= 9|} || items.Count > 2 ? items.Count : 0;")]
    [InlineData("=> {|FBPO011:items.Sum(i => i.A) > 9|} | items.Count > 2 ? 0 : items.Count;")]
    [InlineData("=> Items.Length > 3 ? {|FBPO011:items.Sum(i => i.A) <= 9|} ? items.Count : 0 : 1;")]
    [InlineData("{ long cap = 9; cap++; return {|FBPO011:items.Sum(i => i.A) <= cap|} ? items.Count : 0; }")]
    public Task No_constraint_is_offered_where_the_meaning_is_unclear(string body)
    {
        string members = $"[Term] long T(Selection<Item> items) {body}";
        return VerifyMembers<BudgetToConstraintFix>(members, members);
    }

    [Fact]
    public Task An_int_or_float_term_is_widened() => VerifyMembers<WidenSumFix>(
        """
        [Term] int T(Selection<Item> items) => {|CS0266:items.Sum(i => i.A)|};
        [Term] float U(Selection<Item> items) { float s = {|CS0266:items.Sum(i => i.F)|}, t = 2 * s; int n = 3; return t * n; }
        [Term] int V(Selection<int> numbers) => numbers.Count;
        """,
        """
        [Term] long T(Selection<Item> items) => items.Sum(i => i.A);
        [Term] double U(Selection<Item> items) { double s = items.Sum(i => i.F), t = 2 * s; int n = 3; return t * n; }
        [Term] int V(Selection<int> numbers) => numbers.Count;
        """);

    [Fact]
    public Task Partial_is_added_to_the_class_of_a_helper_that_reads_its_private_members()
    {
        const string Problem =
            "[FactorizedProblem] partial class P { [Block] int[] X => []; [Term] int T(Selection<int> x) => H.Of(x); }\n";
        const string Members = " class H { static int Two => 2; public static int Of(Selection<int> s) => ";
        return Verify<AddPartialFix>(
            Problem + "static" + Members + "{|FBPO013:Two|} * s.Count; }", Problem + "static partial"
                + Members + "Two * s.Count; }", isLocal: false);
    }

    private static Task VerifyMembers<TFix>(string before, string after)
        where TFix : CodeFixProvider, new()
    {
        static string Class(string members) =>
            $"[FactorizedProblem] partial class P\n{{\n[Block] Item[] Items => [];\n[Block] int[] Numbers => [];\n{members}\n}}";
        return Verify<TFix>(Class(before), Class(after));
    }

    private static Task VerifyIndented<TFix>(string before, string after)
        where TFix : CodeFixProvider, new()
    {
        static string Indented(string members) =>
            string.Join('\n', members.Split('\n').Select(line => line == "" ? "" : "    " + line));
        return VerifyMembers<TFix>(Indented(before), Indented(after));
    }

    private static Task Verify<TFix>(string before, string after, bool isLocal = true)
        where TFix : CodeFixProvider, new()
    {
        const string Usings = Build.Usings + "using FbpoGen.Generator.Tests.Support;\n";

        // Reference assemblies with no package are not downloaded. The running framework's stand in for them.
        var test = new CSharpCodeFixTest<ProblemAnalyzer, TFix, DefaultVerifier>
        {
            TestCode = Usings + before,
            FixedCode = Usings + after,
            ReferenceAssemblies = new ReferenceAssemblies("net10.0"),
            CodeFixTestBehaviors = isLocal ? CodeFixTestBehaviors.None : CodeFixTestBehaviors.SkipLocalDiagnosticCheck,
        };
        test.TestState.AdditionalReferences.AddRange(Build.References);

        // The formatter would otherwise end new lines as the system does.
        test.TestState.AnalyzerConfigFiles.Add(("/.editorconfig", "root = true\n[*]\nend_of_line = lf\n"));
        return test.RunAsync();
    }
}
