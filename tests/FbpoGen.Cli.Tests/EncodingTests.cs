namespace FbpoGen.Cli.Tests;

public class EncodingTests : ProcessWorkspace
{
    [Fact]
    public void Redirected_streams_are_UTF8_without_a_byte_order_mark()
    {
        ToolProcess solve = Start("submatrix", Save("t.csv", "n,p,q\nрыба,3,4\nb,-5,-1\n")), refusal = Start("solve", "рыба.json");

        Assert.Equal((0, 2), (solve.ExitCode(), refusal.ExitCode()));
        Assert.Matches("(?s)^Status.*рыба", solve.Output);
        Assert.Matches("^fbpo: .*рыба", refusal.Errors);
    }
}
