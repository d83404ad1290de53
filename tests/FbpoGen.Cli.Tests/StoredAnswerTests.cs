using System.Text.Json;
using System.Text.Json.Nodes;

namespace FbpoGen.Cli.Tests;

/// <summary>A problem file and an answer with the keys that release 1.1 added. They must never be written again.</summary>
public class StoredAnswerTests : Workspace
{
    private static string Problem => Stored("ratio.json");

    private static string Answer => Stored("solution-alternatives.json");

    // Items b and c give (7 + 9) / (5 + 6 + 1).
    [Fact]
    public void The_stored_answer_has_its_stored_value_and_serves_as_a_start()
    {
        JsonElement check = Json("check", Problem, Answer);

        Assert.Equal(("feasible", "4/3"), (check.GetProperty("status").GetString(), check.GetProperty("value").GetString()));
        Assert.Equal("4/3", Optimum("solve", Problem, "--start", Answer));
    }

    [Fact]
    public void A_fresh_answer_still_has_all_that_the_stored_one_has()
    {
        JsonObject stored = JsonNode.Parse(File.ReadAllText(Answer))!.AsObject();
        JsonNode fresh = JsonNode.Parse(Json("solve", Problem, "--top", "2", "--why-not", "items:a").GetRawText())!;

        AssertWithin(stored, fresh);
    }

    // A later release may add keys, and may take another time and method.
    private static void AssertWithin(JsonNode? stored, JsonNode? fresh)
    {
        if (stored is JsonObject keys)
            Assert.All(keys.Where(key => key.Key is not ("seconds" or "method")), key => AssertWithin(key.Value, fresh?[key.Key]));
        else if (stored is JsonArray items)
            Assert.All(items, (item, index) => AssertWithin(item, fresh?[index]));
        else
            Assert.Equal(stored?.ToJsonString(), fresh?.ToJsonString());
    }
}
