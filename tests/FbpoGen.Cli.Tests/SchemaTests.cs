using NJsonSchema;

namespace FbpoGen.Cli.Tests;

public class SchemaTests : Workspace
{
    [Theory]
    [InlineData("\"format\"", "\"format\"", true)]
    [InlineData("\"atLeast\": 1", "\"exactly\": 1", true)]
    [InlineData("\"atLeast\": 1", "\"exactly\": 1, \"atMost\": 2", false)]
    [InlineData("\"domain\"", "\"domian\"", false)]
    [InlineData("\"spin\"", "\"ising\"", false)]
    [InlineData("2/3", "2:3", false)]
    [InlineData("fbpo/1", "fbpo/2", false)]
    [InlineData(", \"factors\": []", "", false)]
    [InlineData("[0, 0, 1, 1]", "[3000000000, 3000000000, -1, \"-1\"]", true)]
    [InlineData("[0, 0, 1, 1]", "[0, 0, 1.5, 1.5]", false)]
    [InlineData("2/3", "2.0D+0", false)]
    public async Task The_schema_agrees_with_the_reader(string before, string after, bool isValid)
    {
        JsonSchema schema = await Schema();
        string problem = File.ReadAllText(Stored("problem-1.json")).Replace(before, after);
        Assert.Equal(isValid, schema.Validate(problem).Count == 0);
        Assert.Equal(isValid ? 0 : 2, Run("check", Save("p.json", problem), Stored("solution-1.json")).Code);
    }

    [Theory]
    [InlineData("\"atMost\": 15", "\"exactly\": 10", true)]
    [InlineData("\"atMost\": 15", "\"exactly\": 10, \"atMost\": 15", false)]
    [InlineData(", \"atMost\": 15", "", false)]
    [InlineData("\"budget\"", "\"\"", false)]
    [InlineData("\"constraints\"", "\"denominator\": [{ \"factors\": [] }], \"constraints\"", true)]
    [InlineData("\"constraints\"", "\"denominator\": 2, \"constraints\"", false)]
    public async Task So_it_does_on_constraints_and_ratios(string before, string after, bool isValid)
    {
        string problem = File.ReadAllText(Stored("constrained.json")).Replace(before, after);
        Assert.Equal(isValid, (await Schema()).Validate(problem).Count == 0);
        Assert.Equal(isValid ? 0 : 2, Run("solve", Save("p.json", problem)).Code);
    }

    // The validator knows the older name for definitions.
    private static Task<JsonSchema> Schema() =>
        JsonSchema.FromJsonAsync(Repository.Read("docs/fbpo-1.schema.json").Replace("$defs", "definitions"));
}
