namespace FbpoGen.Generator.Tests.Support;

/// <summary>A term over the selections x, y and z. A repeated one also has the parameter k.</summary>
internal sealed record TermSource(string Type, string Body, string? Repeat = null);

/// <summary>The same for a constraint.</summary>
internal sealed record ConstraintSource(string Body, string? Repeat = null);

/// <summary>A limit as an attribute on a block, and as a plain test of the selection <c>s</c>.</summary>
internal sealed record LimitSource(string Attribute, string Test)
{
    public static LimitSource None { get; } = new("", "true");
}

/// <summary>Writes a <see cref="Fixture"/> with the blocks X, Y and Z. It may inherit those, and its terms.</summary>
internal static class FixtureSource
{
    public const string Usings = Build.Usings + "using FbpoGen.Generator.Tests.Support;\n#pragma warning disable FBPO025, FBPO027\n";

    public static string Class(
        string name, IReadOnlyList<TermSource> terms, int seed = 1, bool minimize = false, LimitSource[]? limits = null,
        string members = "", bool inherits = false, ConstraintSource[]? constraints = null)
    {
        constraints ??= [];
        limits ??= [LimitSource.None, LimitSource.None, LimitSource.None];
        string Each(Func<TermSource, int, string> write, string separator = ", ") => string.Join(separator, terms.Select(write));
        string problem = $"[FactorizedProblem(Sense.{(minimize ? "Minimize" : "Maximize")})] public sealed partial class {name}";
        return $$"""
            {{(inherits ? $"public abstract partial class {name}Base" : problem)}} : Fixture
            {
                [Block{{limits[0].Attribute}}] public Item[] X { get; } = Items({{3 * seed}}, 4);
                [Block{{limits[1].Attribute}}] public Item[] Y { get; } = Items({{3 * seed + 1}}, 3);
                [Block{{limits[2].Attribute}}] public Item[] Z { get; } = Items({{3 * seed + 2}}, 2);
                {{Each(Method, "\n    ")}}
                {{string.Join("\n    ", constraints.Select(Method))}}
                {{members}}
                public override Item[][] Blocks => [X, Y, Z];
                public override decimal[] Direct(Selection<Item> x, Selection<Item> y, Selection<Item> z) => [{{Each(Call)}}];
                public override bool IsAllowed(Selection<Item> x, Selection<Item> y, Selection<Item> z) =>
                    Meets(x, X, (s, all) => {{limits[0].Test}})
                    && Meets(y, Y, (s, all) => {{limits[1].Test}})
                    && Meets(z, Z, (s, all) => {{limits[2].Test}}){{string.Concat(constraints.Select(Call))}};
                static bool Meets(Selection<Item> s, Item[] all, Func<Selection<Item>, Item[], bool> test) => test(s, all);
            {{(inherits ? $"}} {problem} : {name}Base {{" : "")}}
                public override FbpoGen.Modeling.Problem Problem => ToProblem();
                public override (bool, decimal[]) Assessed(Selection<Item> x, Selection<Item> y, Selection<Item> z)
                {
                    var report = Assess(x, y, z);
                    return (report.IsFeasible, [{{Each((_, t) => $"Exactly(report.Terms.T{t})")}}]);
                }
                public override (SolveResult, Selection<Item>[], decimal[]) Solved(SolveOptions options)
                {
                    var best = Solve(options);
                    return (best, [best.X, best.Y, best.Z], [{{Each((_, t) => $"Exactly(best.Terms.T{t})")}}]);
                }
            }

            """;
    }

    private static string Method(TermSource term, int index) => Method("Term", $"{term.Type} T{index}", term.Body, term.Repeat);

    private static string Method(ConstraintSource rule, int index) => Method("Constraint", $"bool C{index}", rule.Body, rule.Repeat);

    private static string Method(string role, string header, string body, string? repeat) =>
        $"[{role}{(repeat is null ? "" : $"(Repeat = {repeat})")}] {header}"
        + $"(Selection<Item> x, Selection<Item> y, Selection<Item> z{(repeat is null ? "" : ", int k")}) "
        + (body.StartsWith('{') ? body : $"=> {body};");

    private static string Repetitions(string repeat) =>
        $"Enumerable.Range(0, {repeat.Replace("nameof", "", StringComparison.Ordinal)})";

    private static string Call(ConstraintSource rule, int index) =>
        rule.Repeat is null ? $" && C{index}(x, y, z)" : $" && {Repetitions(rule.Repeat)}.All(k => C{index}(x, y, z, k))";

    private static string Call(TermSource term, int index) => term.Repeat is null
        ? $"Exactly(T{index}(x, y, z))"
        : $"{Repetitions(term.Repeat)}.Sum(k => Exactly(T{index}(x, y, z, k)))";
}
