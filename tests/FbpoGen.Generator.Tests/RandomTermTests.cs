using System.Reflection;
using FbpoGen.Generator.Tests.Support;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Tests;

public class RandomTermTests
{
    private const int Classes = 40;
    private static readonly SolveMethod[] Forced = [SolveMethod.Search, SolveMethod.Enumerate, SolveMethod.Branch];

    /// <summary>Set FBPO_TEST_SCALE to run more batches than one.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("FBPO_TEST_SCALE"), out int count) ? count : 1)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Terms_on_the_allow_list_are_solved_to_the_brute_force_optimum(int seed) =>
        Assert.All(RefusedClasses(2 * seed, careful: true), Assert.Fail);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_term_is_refused_or_solved_to_the_brute_force_optimum(int seed) =>
        Assert.InRange(RefusedClasses(2 * seed + 1, careful: false).Count, Classes / 5, Classes - 1);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Constraints_on_the_allow_list_are_met_as_the_methods_themselves_say(int seed) =>
        Assert.All(RefusedClasses(2 * seed, careful: true, constrained: true), Assert.Fail);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_constraint_is_refused_or_met_as_the_method_itself_says(int seed) =>
        Assert.InRange(RefusedClasses(2 * seed + 1, careful: false, constrained: true).Count, Classes / 10, Classes - 1);

    private static List<string> RefusedClasses(int seed, bool careful, bool constrained = false)
    {
        var random = new Random(seed);
        string[] sources = [.. Enumerable.Range(0, Classes).Select(index => Write(random, index, careful, constrained))];
        var build = new Build([.. sources, "sealed class Counter { int _count; public int Next() => _count++; }"]);
        Diagnostic? stray = build.Complaints.FirstOrDefault(found => !found.Id.StartsWith("FBPO", StringComparison.Ordinal));
        Assert.True(stray is null, $"{stray}\n{stray?.Location.SourceTree}");

        Assembly assembly = build.Load();
        List<string> refused = [];
        for (int index = 0; index < Classes; index++)
        {
            var fixture = (Fixture)assembly.CreateInstance($"Random{index}")!;
            Diagnostic? error =
                build.Complaints.FirstOrDefault(found => found.Location.SourceTree!.FilePath == $"/src/File{index}.cs");
            Exception? failure = Record.Exception(constrained
                ? () => fixture.Check(SolveMethod.Auto, SolveMethod.Linearize)
                : () => Check(build, fixture, Forced[index % Forced.Length]));
            if (error is null)
            {
                Assert.True(failure is null, $"{sources[index]}\n{failure}");
                continue;
            }

            Assert.StartsWith("FBPO", Assert.IsType<InvalidOperationException>(failure).Message, StringComparison.Ordinal);
            refused.Add($"{error}\n{sources[index]}");
        }

        return refused;
    }

    // Data this small goes to the direct solver whenever the class has one. A method that is asked for goes to the engine.
    private static void Check(Build build, Fixture fixture, SolveMethod forced)
    {
        if (fixture.Check(SolveMethod.Auto, forced) is not [string byDefault, string onEngine])
            return;
        bool Has(string solver) => build.Output.GetSymbolsWithName(fixture.GetType().Name + solver).Any();
        Assert.Equal(Has("DirectSolver"), byDefault == "direct");
        Assert.Contains(onEngine, (string[])(Has("Solver") && forced != SolveMethod.Branch ? ["chain", "general"] : ["general"]));
    }

    private static string Write(Random random, int index, bool careful, bool constrained)
    {
        bool minimize = random.Next(3) == 0;
        var writer = new RandomTerms(random, careful, minimize);

        // Beside constraints the terms are careful, so that it is the constraints that are refused.
        RandomTerms objective = constrained ? new RandomTerms(random, careful: true, minimize) { FirstName = 1000 } : writer;
        TermSource[] terms = [.. Enumerable.Range(0, random.Next(1, constrained ? 3 : 4)).Select(_ => objective.Term())];
        ConstraintSource[] constraints =
            [.. Enumerable.Range(0, constrained ? random.Next(1, 3) : 0).Select(_ => writer.Constraint())];
        return FixtureSource.Usings
            + FixtureSource.Class(
                $"Random{index}", terms, random.Next(10_000), minimize, [writer.Limit(), writer.Limit(), writer.Limit()],
                string.Join("\n", writer.Members.Union(objective.Members)), inherits: random.Next(4) == 0, constraints);
    }
}
