using System.Text.RegularExpressions;

namespace FbpoGen.Cli.Tests;

/// <summary>Runs the manual's commands, and sees that none of its snippets goes untested.</summary>
public class ManualTests : Workspace
{
    // The generator's tests compile the C# on these pages. The rest is in SnippetTests, line for line.
    private static readonly string[] CompiledElsewhere =
    [
        "README.md", "docs/modeling.md", "docs/terms.md", "docs/services.md", "docs/constraints.md", "docs/diagnostics.md",
        "docs/architecture.md",
    ];

    public static TheoryData<string> Pages =>
    [
        "README.md", "CHANGELOG.md",
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
    ];

    /// <summary>Saves each block that follows "as `name`", and runs each command. Every line shown must be printed.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void The_tool_s_commands_print_what_the_page_shows(string page)
    {
        string text = Repository.Read(page);
        foreach (Match file in Regex.Matches(text, @"as `([\w.]+)`[^\n]*\n\n```\w+\n(.*?)```", RegexOptions.Singleline))
            Save(file.Groups[1].Value, file.Groups[2].Value);
        foreach (Match command in Regex.Matches(text, @"^\$ fbpo (.*)\n(?:([^$`].*)\n)*", RegexOptions.Multiline))
        {
            Outcome outcome = Run(Words(command.Groups[1].Value));
            Assert.Equal((0, ""), (outcome.Code, outcome.Error));
            Assert.All(command.Groups[2].Captures, line => Assert.Contains(line.Value, outcome.Output.Split('\n')));
        }

        // LongSolveTests runs the blocks that start workers.
        Save("table.csv", "1,1\n1,-1\n");
        foreach (string line in ScriptLines(text).Where(line => line.StartsWith("fbpo ", StringComparison.Ordinal)))
            Assert.Contains("optimal", Run(Words(line["fbpo ".Length..])).Output);
        Assert.All(ScriptLines(text), line => Assert.Matches("^(fbpo|dotnet) ", line));
    }

    /// <summary>These would build the solution inside its own tests, so CI runs them, on the same projects.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void CI_runs_the_dotnet_commands_and_what_they_name_exists(string page)
    {
        string script = Repository.Read(".ci/run"), sections = Repository.Read("benchmarks/FbpoGen.Benchmarks/Program.cs");
        foreach (Match command in Regex.Matches(Repository.Read(page), @"dotnet (run|test|pack|build|tool install)\b([^`#\n]*)"))
        {
            string[] words = command.Groups[2].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            Assert.Contains($"dotnet {command.Groups[1].Value} ", script);
            string? project =
                words.FirstOrDefault(word => word.Contains('/') || word.StartsWith("FbpoGen.", StringComparison.Ordinal));
            if (words is [.., "--filter", string filter])
                Assert.NotEmpty(Directory.GetFiles(Repository.PathOf(project!), $"*{filter}*.cs", SearchOption.AllDirectories));
            else if (project?.StartsWith("tests/", StringComparison.Ordinal) == true)
                Assert.Contains(Path.GetFileName(project) + ".csproj", Repository.Read("FbpoGen.sln"));
            else if (project is not null)
                Assert.Contains(project, script);
            if (project?.StartsWith("benchmarks", StringComparison.Ordinal) == true && !words.Contains("solve"))
                Assert.All(words[(Array.IndexOf(words, project) + 1)..], section => Assert.Contains($"[\"{section}\"]", sections));
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_snippet_is_in_a_test_and_every_link_leads_somewhere(string page)
    {
        string text = Repository.Read(page), source = Repository.Read("tests/FbpoGen.Cli.Tests/SnippetTests.cs");
        foreach (string snippet in CompiledElsewhere.Contains(page) ? [] : Repository.CodeBlocks(text))
            Assert.All(snippet.Split('\n').Except(["using FbpoGen;"]), line => Assert.Contains(line.Trim(), source));

        foreach (Match link in Regex.Matches(text, @"\]\(([\w./-]*)(?:#([\w-]+))?\)"))
        {
            string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
            Assert.True(Path.Exists(Repository.PathOf(target)), link.Value);
            if (link.Groups[2].Success)
                Assert.Matches($"(?im)^#+ {link.Groups[2].Value.Replace("-", "[- ]")}$", Repository.Read(target));
        }
    }

    [Fact]
    public void The_manual_names_every_option_of_the_tool()
    {
        string manual = string.Concat(Pages.Select((object[] page) => Repository.Read((string)page[0])));
        IEnumerable<string> commands =
            Regex.Matches(Run("--help").Output, @"Example: fbpo (\w+)").Select(match => match.Groups[1].Value);
        string[] options = [.. commands.SelectMany(command => Regex.Matches(Run(command, "--help").Output, @"(?m)^  (--[\w-]+)"))
            .Select(match => match.Groups[1].Value).Distinct()];
        Assert.InRange(options.Length, 30, 100);
        Assert.All(options, option => Assert.Matches($@"{option}\b", manual));
    }

    private static IEnumerable<string> ScriptLines(string page) => Repository.CodeBlocks(page, "sh")
        .Where(block => !block.Contains("fbpo worker", StringComparison.Ordinal))
        .SelectMany(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        .Select(line => line.Split('#')[0].TrimEnd());
}
