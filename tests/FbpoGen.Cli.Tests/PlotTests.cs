using FbpoGen.Cli.Output;
using FbpoGen.Cli.Output.Plots;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Tests;

public class PlotTests : Workspace
{
    [Fact]
    public void A_plot_puts_each_component_together_and_outlines_it()
    {
        string table = Save("t.csv", "n,p,q,r,s\na,1,0,1,0\nb,0,1,0,1\nc,1,0,1,0\n");
        Assert.Equal("0", Optimum("factorize", table, "--rank", "2", "--plot", PathOf("p.png")));
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(PathOf("p.png"))[1..4]);

        var input = Formats.Tables.TableReader.Read(FileOf("t.csv", File.ReadAllText(table)), new());
        var answer = Answer.Of(Applications.Factorization.Binary(input.Table, 2), "", j => input.BlockOf(j % 2, "x"), 1);
        var shown = new ReorderedTable(input, answer.Choices);
        Assert.Equal(new double[,] { { 1, 1, 0, 0 }, { 1, 1, 0, 0 }, { 0, 0, 1, 1 } }, shown.Values);
        Assert.Equal([(0..2, 0..2), (2..3, 2..4)], shown.Outlines.Select(pieces => pieces.Single()));
    }

    [Theory]
    [InlineData("abc😀d", "abc...")]
    [InlineData("ab😀d", "ab😀...")]
    [InlineData("abce\u0301", "abc...")]
    [InlineData("a👨\u200D👩\u200D👧", "a...")]
    [InlineData("abcd", "abcd")]
    public void A_label_is_cut_between_characters(string label, string expected) => Assert.Equal(expected, Excerpt.Shorten(label, 4));

    [Fact]
    public void Any_label_is_drawn_in_the_font_that_the_tool_carries()
    {
        string table = Save("t.csv", $"n,p,q\n{new string('x', 27)}😀😀,1,0\nрыба,0,1\n");
        Assert.Equal("2", Optimum("submatrix", table, "--plot", PathOf("p.svg")));
        Assert.Contains("рыба", File.ReadAllText(PathOf("p.svg")));
        Assert.Same(
            PlotFont.Install().CreateTypeface(PlotFont.Name, false, false), ScottPlot.Fonts.GetTypeface(PlotFont.Name, true, false));
    }

    [Fact]
    public void One_large_entry_leaves_the_others_their_shades()
    {
        var scale = new ColorScale([-4, -2, 0, 1, 2, 3, 4, 1e6, double.NaN]);
        Assert.Equal((-0.8, 0.4, 1), (scale.ShadeOf(-4), scale.ShadeOf(2), scale.ShadeOf(1e6)));
        Assert.Null(scale.Levels);
    }

    [Fact]
    public void A_few_values_get_a_legend()
    {
        Assert.Equal([0, 1], new ColorScale([1, 0, -0.0, 1, double.NaN]).Levels!);
        Assert.Equal(0.5, new ColorScale([1, 1, 1e6]).ShadeOf(1));
    }
}
