namespace FbpoGen.Cli.Tests;

/// <summary>What the tool writes never takes the place of what it has read.</summary>
public class OutputFileTests : Workspace
{
    private const string Table = "1,-2\n3,-4\n", Polynomial = "min: -1 x1 x2;";

    [Fact]
    public void Neither_an_answer_nor_a_conversion_replaces_its_input()
    {
        string table = Save("t.csv", Table), polynomial = Save("p.opb", Polynomial), state = PathOf("state.json");
        AssertRefused("replace the input", "submatrix", table, "--output", table);
        AssertRefused("replace the input", "convert", polynomial, polynomial);
        AssertRefused("replace the checkpoint", "submatrix", table, "--checkpoint", state, "--output", state);
        Assert.Equal((Table, Polynomial), (File.ReadAllText(table), File.ReadAllText(polynomial)));
    }

    [UnixFact]
    public void A_symbolic_link_does_not_hide_the_input()
    {
        string table = Save("t.csv", Table);
        File.CreateSymbolicLink(PathOf("link.csv"), "t.csv");
        Directory.CreateSymbolicLink(PathOf("here"), ".");
        AssertRefused("replace the input", "submatrix", table, "--output", PathOf("link.csv"));
        AssertRefused("replace the input", "submatrix", PathOf("link.csv"), "--output", table);
        AssertRefused("replace the input", "submatrix", table, "--output", PathOf("here/t.csv"));
        Assert.Equal(Table, File.ReadAllText(table));
    }

    [UnixFact]
    public void An_answer_is_written_through_a_symbolic_link_but_not_round_a_circle_of_them()
    {
        string table = Save("t.csv", Table);
        File.CreateSymbolicLink(PathOf("latest.csv"), "answer.csv");
        File.CreateSymbolicLink(PathOf("circle.csv"), "circle.csv");

        Assert.Equal("4", Optimum("submatrix", table, "--output", PathOf("latest.csv")));
        Assert.Contains(",,value,4", File.ReadAllLines(PathOf("answer.csv")));
        Assert.Contains("go round in a circle", Run("submatrix", table, "--output", PathOf("circle.csv")).Error);
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows needs a privilege to make links." : null;
    }
}
