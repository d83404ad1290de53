using System.Text;
using System.Text.Json;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Tests;

/// <summary>Runs the tool in this process, on files in a scratch folder.</summary>
public abstract class Workspace : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("fbpo-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static InputFile FileOf(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    protected static string Stored(string name) => Repository.PathOf($"tests/FbpoGen.Cli.Tests/Stored/{name}");

    protected static Outcome Run(params string[] arguments) => RunWithInput("", arguments);

    protected static Outcome RunWithInput(string input, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var terminal =
            new Terminal { OpenInput = () => new MemoryStream(Encoding.UTF8.GetBytes(input)), Output = output, Error = error };
        return new Outcome(Tool.Run(arguments, terminal), output.ToString(), error.ToString());
    }

    protected static JsonElement Json(params string[] arguments)
    {
        Outcome outcome = Run([.. arguments, "--json"]);
        Assert.True(outcome.Code == 0, outcome.Error);
        return JsonDocument.Parse(outcome.Output).RootElement;
    }

    /// <summary>The value of an answer that must be optimal.</summary>
    protected static string Optimum(params string[] arguments)
    {
        JsonElement answer = Json(arguments);
        Assert.Equal("optimal", answer.GetProperty("status").GetString());
        Assert.Equal(answer.GetProperty("value").GetString(), answer.GetProperty("bound").GetString());
        return answer.GetProperty("value").GetString()!;
    }

    protected static void AssertRefused(string pattern, params string[] arguments)
    {
        Outcome outcome = Run(arguments);
        Assert.Matches(pattern, outcome.Error);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>A command line from the manual, with its files in the scratch folder.</summary>
    protected string[] Words(string line) =>
        [.. line.Split(' ').Select(word => Path.HasExtension(word) && !char.IsDigit(word[0]) ? PathOf(word) : word)];

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    protected sealed record Outcome(int Code, string Output, string Error);
}
