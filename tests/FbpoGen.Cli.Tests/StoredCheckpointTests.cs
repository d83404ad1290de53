using System.Security.Cryptography;
using FbpoGen.Checkpoints;

namespace FbpoGen.Cli.Tests;

/// <summary>
/// Checkpoints that released versions saved in the middle of each method. They must never be written again: a change that
/// fails here needs a new format version, and a migration from these files.
/// </summary>
public class StoredCheckpointTests : Workspace
{
    // Each name starts with its format's version.
    private static readonly Dictionary<string, string> Commands = new()
    {
        ["1-search"] = "solve low-rank.json --method search",
        ["1-enumerate"] = "solve limited.json --method enumerate",
        ["1-subsets"] = "solve few-limited.json --method enumerate",
        ["1-rankings"] = "solve both-limited.json --method enumerate",
        ["1-branch"] = "bell table.csv --method branch",
        ["1-rounded"] = "bell wide.csv --method branch",
        ["1-cutnorm"] = "cutnorm table.csv --gap 1%",
        ["1-quadratic"] = "solve quadratic.sparse",
        ["1-cubic"] = "solve cubic.opb",
        ["1-offset"] = "solve offset.json --method search",
        ["1-costs"] = "solve costs.json --method search",
        ["1-biclique"] = "biclique ones.csv",
        ["1-factorize"] = "factorize ones.csv --rank 2 --boolean --columns 1-16",
        ["1-tailed"] = "maxcut tailed.txt",
        ["2-skewed"] = "solve skewed.json --method search",
        ["2-search"] = "solve low-rank.json --method search",
        ["2-relax"] = "solve few-chosen.json --method relax",
        ["2-pick"] = "solve few-chosen.json --method pick",
        ["2-fitted"] = "bell rounded.csv --method relax",
        ["2-quadratic"] = "solve quadratic.sparse",
        ["2-linearize"] = "solve budgets.json --method linearize",
        ["2-budgets"] = "solve budgets.json --method relax",
        ["2-series"] = "solve budgets.json --method linearize --top 2",
        ["2-semidefinite"] = "maxcut tailed.txt --method semidefinite",
        ["2-intersect"] = "biclique ratings.csv --min-rows 3",
        ["2-factorize"] = "factorize ones.csv --rank 2 --boolean --columns 1-16",
    };

    public static TheoryData<string> Names => [.. Commands.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stored_checkpoint_is_taken_up_whole_and_gives_the_answer_of_a_fresh_solve(string name)
    {
        string path = Save("state", File.ReadAllBytes(Stored($"checkpoint-{name}")));
        Assert.NotEmpty(CheckpointFile.Read(path).Last(solve => solve.Parts is not []).Parts.Single().Stage.Open);

        // A search that had to start again would say so.
        Outcome resumed = Run([.. CommandOf(name), "--checkpoint", path]), fresh = Run(CommandOf(name));
        Assert.Equal((0, ""), (resumed.Code, resumed.Error));
        Assert.Equal(fresh.Output.Split('\n')[..2], resumed.Output.Split('\n')[..2]);
    }

    /// <summary>The checksum is made right again, so the damage reaches the reader and the engines.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Fuzzed_checkpoints_are_taken_up_or_refused_and_nothing_else(string name)
    {
        byte[] original = File.ReadAllBytes(Stored($"checkpoint-{name}"))[..^SHA256.HashSizeInBytes];
        var random = new Random(original.Length);
        int refused = 0;
        for (int trial = 0; trial < FuzzTests.Trials / 50; trial++)
        {
            byte[] body = [.. original];
            for (int edits = 1 + random.Next(2); edits > 0; edits--)
                body[random.Next(random.Next(2) == 0 ? body.Length : Math.Min(body.Length, 250))] ^= (byte)(1 << random.Next(8));
            string path = Save("state", [.. body, .. SHA256.HashData(body)]);
            Outcome outcome = Run([.. CommandOf(name), "--checkpoint", path, "--time-limit", "0.03"]);
            string lastLine = outcome.Error.TrimEnd().Split('\n')[^1];
            Assert.True(outcome.Code == 0 || lastLine.StartsWith($"fbpo: {path}: ", StringComparison.Ordinal), outcome.Error);
            refused += outcome.Code == 2 ? 1 : 0;
        }

        Assert.NotEqual(0, refused);
    }

    private static string[] CommandOf(string name) =>
        [.. Commands[name].Split(' ').Select(word => Path.HasExtension(word) ? Stored(word) : word)];
}
