using FbpoGen.Generator.Tests.Support;

namespace FbpoGen.Generator.Tests;

public class DocumentationTests
{
    private static readonly string[] Sections = Repository.Read("docs/diagnostics.md").Split("\n## ");

    public static TheoryData<string> Rules => [.. new ProblemAnalyzer().SupportedDiagnostics.Select(rule => rule.Id)];

    [Theory]
    [MemberData(nameof(Rules))]
    public void The_wrong_example_of_a_rule_gives_just_that_rule_and_the_right_one_nothing(string id)
    {
        string[] examples =
            Repository.CodeBlocks(Assert.Single(Sections, section => section.StartsWith(id, StringComparison.Ordinal)));

        Assert.Equal(2, examples.Length);
        Assert.Equal(id, Assert.Single(Compile(examples[0]).Diagnostics).Id);
        Assert.Empty(Compile(examples[1]).Diagnostics);
    }

    private static Build Compile(string example) => new(
        Build.Usings + Repository.CodeBlocks(Sections[0]).Single(),
        Build.Usings
            + (example.Contains("class Menu", StringComparison.Ordinal) ? example : $"partial class Campaign {{\n{example}\n}}"));
}
