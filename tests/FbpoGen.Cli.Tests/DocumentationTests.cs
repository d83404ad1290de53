using System.Text.RegularExpressions;
using FbpoGen.Applications;
using FbpoGen.Modeling;
using FbpoGen.Searching;
using NJsonSchema;

namespace FbpoGen.Cli.Tests;

public class DocumentationTests : Workspace
{
    /// <summary>Saves each block that follows "as `name`:", and runs each command. Every line shown must be printed.</summary>
    [Theory]
    [InlineData("tool.md")]
    [InlineData("formats.md")]
    [InlineData("bell.md")]
    [InlineData("pattern-mining.md")]
    public void A_page_s_commands_print_what_it_shows(string page)
    {
        string text = Page(page);
        foreach (Match file in Regex.Matches(text, @"as `([\w.]+)`[^\n]*\n\n```\w+\n(.*?)```", RegexOptions.Singleline))
            Save(file.Groups[1].Value, file.Groups[2].Value);
        MatchCollection commands = Regex.Matches(text, @"^\$ fbpo (.*)\n(?:([^$`].*)\n)*", RegexOptions.Multiline);
        Assert.NotEmpty(commands);
        foreach (Match command in commands)
        {
            Outcome outcome = Run(
                [.. command.Groups[1].Value.Split(' ').Select(word => Path.HasExtension(word) ? PathOf(word) : word)]);
            Assert.Equal((0, ""), (outcome.Code, outcome.Error));
            Assert.All(command.Groups[2].Captures, line => Assert.Contains(line.Value, outcome.Output.Split('\n')));
        }

        string source = Page("DocumentationTests.cs");
        foreach (Match snippet in Regex.Matches(text, "```csharp\n(.*?)```", RegexOptions.Singleline))
            Assert.All(snippet.Groups[1].Value.Split('\n'), line => Assert.Contains(line, source));
    }

    [Fact]
    public void The_snippets_work()
    {
        Table chsh = Table.From(new[,] { { 1, 1 }, { 1, -1 } });
        BellResult bound = Bell.LocalBound(chsh);
        IReadOnlyList<int> alice = bound.Outcomes[0];
        Table table = Table.From(new[,] { { 1, 1, 0 }, { 1, 1, 1 }, { 0, 1, 1 } });
        SubmatrixResult block = Patterns.HeaviestBiclique(table);
        FactorizationResult blocks = Factorization.Boolean(table, rank: 2);
        Assert.Equal((2, 2, 4, 0), (bound.Value, alice.Count, block.Value, blocks.Value));
    }

    [Theory]
    [InlineData("\"format\"", "\"format\"", true)]
    [InlineData("\"atLeast\": 1", "\"exactly\": 1", true)]
    [InlineData("\"atLeast\": 1", "\"exactly\": 1, \"atMost\": 2", false)]
    [InlineData("\"domain\"", "\"domian\"", false)]
    [InlineData("\"spin\"", "\"ising\"", false)]
    [InlineData("2/3", "2:3", false)]
    [InlineData("fbpo/1", "fbpo/2", false)]
    [InlineData(", \"factors\": []", "", false)]
    public async Task The_schema_agrees_with_the_reader(string before, string after, bool isValid)
    {
        // The validator knows the older name for definitions.
        string schemaText = Page("fbpo-1.schema.json").Replace("$defs", "definitions");
        JsonSchema schema = await JsonSchema.FromJsonAsync(schemaText);
        string problem = File.ReadAllText(Stored("problem-1.json")).Replace(before, after);
        Assert.Equal(isValid, schema.Validate(problem).Count == 0);
        Assert.Equal(isValid ? 0 : 2, Run("check", Save("p.json", problem), Stored("solution-1.json")).Code);
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Pages", name));
}
