using System.Text;
using FbpoGen.Applications;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Tests;

/// <summary>The readers as a library user has them.</summary>
public class ReaderApiTests : Workspace
{
    [Fact]
    public void A_refusal_is_data_and_names_no_flag()
    {
        string path = Save("t.csv", "\nland,2019,2020\na,1,2\n");
        ReadException error = Assert.Throws<ReadException>(() => TableFile.Read(path));
        Assert.Equal((path, 2), (error.Cause.FileName, error.Cause.Line));
        Assert.Equal(
            [("HasHeader", true), ("HasHeader", false)], error.Cause.Remedies.Select(next => (next.Option, (bool)next.Value!)));
        Assert.EndsWith("If it holds values, set HasHeader to false.", error.Message);
        Assert.Equal([1, 2], TableFile.Read(path, new TableOptions { HasHeader = true }).Table.Shape);
        Assert.IsType<FileNotFoundException>(Assert.Throws<ReadException>(() => GraphFile.Read(PathOf("none"))).InnerException);
    }

    [Fact]
    public void No_reader_speaks_of_flags() => Assert.All(
        Directory.GetFiles(Repository.PathOf("src/FbpoGen.Formats"), "*.cs", SearchOption.AllDirectories),
        path => Assert.DoesNotMatch("[ \"]--[a-z{]", File.ReadAllText(path)));

    [Fact]
    public void A_stream_is_read_from_where_it_stands_and_left_open()
    {
        using var stream = new MemoryStream("skipped|ann bo 2\nbo cy 3\n"u8.ToArray()) { Position = 8 };
        GraphFile graph = GraphFile.Read(stream, "friends", new GraphOptions { Format = GraphFormat.Edges });
        Assert.Equal((5, "cy", true), (MaxCut.Solve(graph.VertexCount, graph.Edges).Value, graph.LabelOf(2), stream.CanRead));
    }

    [Fact]
    public void A_problem_is_one_of_two_models()
    {
        ProblemFile json = ProblemFile.Read(Stored("problem-1.json"));
        Assert.Equal(json.Problem!.Solve().ExactValue, json.Solve().ExactValue);
        Assert.Null(json.Polynomial);

        ProblemFile qs = ProblemFile.Read(new MemoryStream(Encoding.UTF8.GetBytes("# ObjectiveOffset 5\n1 1\n1 1 -2\n")), "p.qs");
        Assert.Equal(3, qs.OriginalValue(qs.Solve().ExactValue));
        Assert.Contains("offset", Assert.Single(qs.Notes).Text);
        Assert.Null(qs.Problem);
    }

    [Fact]
    public void A_bad_argument_is_not_blamed_on_the_file()
    {
        string path = Save("t.csv", Samples.Chsh);
        Assert.Throws<ArgumentException>(() => TableFile.Read(path, new TableOptions { Separator = '€' }));
        Assert.Throws<ArgumentException>(() => ProblemFile.Read(path, new ProblemOptions { Format = (ProblemFormat)99 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => TableFile.Read(path).LabelOf(0, 2));
    }
}
