using FbpoGen.Formats;
using static FbpoGen.Cli.Tests.Samples;

namespace FbpoGen.Cli.Tests;

public class ListFileTests : Workspace
{
    [Theory]
    [InlineData("ann,tea,1.5\nbo,milk,-2\nbo,tea,3\n")]
    [InlineData("who;what;amount;when\r\nann;tea;1,5;2024\r\nbo;milk;-2;2024\r\nbo;tea;3;2025\r\n")]
    [InlineData("#ends and weight\nann tea 1,5\nbo milk -2\nbo tea 3\n")]
    [InlineData("2\t2\t3\nann\ttea\t1.5\nbo\tmilk\t-2\nbo\ttea\t3\n")]
    [InlineData(",level_0,level_1,0\n0,ann,tea,1.5\n1,bo,milk,-2\n2,bo,tea,3\n")]
    [InlineData("\"Var1\" \"Var2\" \"Freq\"\n\"1\" \"ann\" \"tea\" 1.5\n\"2\" \"bo\" \"milk\" -2\n\"3\" \"bo\" \"tea\" 3\n")]
    [InlineData("ann tea {'weight': 1.5}\nbo milk {'color': 'red', 'weight': -2}\nbo tea {'weight': 3}\n")]
    [InlineData("ann,tea,1\nbo,milk,-2\nbo,tea,3\nann,tea,0.5\n")]
    [InlineData("Sales\n\nshop,good,margin\nann,tea,1.5\nbo,milk,-2\nbo,tea,3\n")]
    [InlineData("0,1,2\nann,tea,1.5\nbo,milk,-2\nbo,tea,3\n")]
    public void An_edge_list_reads_the_same_however_it_is_saved(string text) =>
        Assert.Equal("ann bo|tea milk|3/2 0 3 -2", Describe("t.txt", text, new TableOptions { Format = TableFormat.Edges }));

    [Theory]
    [InlineData("t.edges", "10 7\n2 7\n2.0 100\n2 7\n", "2 10|7 100|1 1 1 0")]
    [InlineData("t.edges", "source,target\na,b\n", "a|b|1")]
    [InlineData("t.edges", "u v\nv w\n", "u v|v w|1 0 0 1")]
    [InlineData("t.edges", "007 a\n7 a\n", "007 7|a|1 1")]
    [InlineData("t.edges", "2 3 1\n2 2\n", "1 2|1 2 3|0 0 0 0 1 0")]
    [InlineData("t.edges", "ann,#one\n#two,#one\n", "ann #two|#one|1 1")]
    [InlineData("out.x", "% bip unweighted\n% 2 2 1\n1 1\n2 1\n", "1 2|1|1 1")]
    [InlineData("out.x", "% sym posweighted\n1 2 5\n", "1 2|1 2|0 5 5 0")]
    [InlineData("t.txt", "# Directed graph: t.txt\n# FromNodeId\tToNodeId\n0\t4\n", "0 4|0 4|0 1 0 0")]
    public void An_edge_list_that_says_so_needs_no_option(string name, string text, string expected) =>
        Assert.Equal(expected, Describe(name, text));

    [Fact]
    public void Marginals_are_first_even_where_they_have_no_entry() =>
        Assert.Equal("-1", Optimum("bell", Save("t.edges", "1 0 -1\n1 1 2\n"), "--marginals", "--domain", "binary", "--minimize"));

    [Theory]
    [InlineData("1 10\n2 1 2\n10\n", false, "1 2 3|1 2 10|1 0 1 1 1 0 0 0 1")]
    [InlineData("whole milk,tea,,\nsoda\ntea,soda\n", false, "1 2 3|whole milk tea soda|1 1 0 0 0 1 0 1 1")]
    [InlineData("ann;tea\nbo\n", true, "ann bo|tea|1 0")]
    public void Transactions_list_their_columns(string text, bool hasLabels, string expected) =>
        Assert.Equal(
            expected, Describe("t.dat", text, new TableOptions { Format = TableFormat.Transactions, HasRowLabels = hasLabels }));

    [Theory]
    [InlineData("110\n001\n", "1 2|1 2 3|1 1 0 0 0 1")]
    [InlineData("name,bits\nred fox,\"1?\"\nowl,.X\n", "red fox owl|1 2|1 ? 0 1")]
    [InlineData("# from version 1\n#1 01\n", "#1|1 2|0 1")]
    public void Bits_are_a_column_each(string text, string expected) =>
        Assert.Equal(expected, Describe("t.txt", text, new TableOptions { Format = TableFormat.Bits }));

    [Theory]
    [InlineData("edges", "3 3 6\na b\nb c\n", "line 1.*announces 6")]
    [InlineData("edges", "1 1 1\n2 2\n", "beyond the size")]
    [InlineData("edges", "a b 1\nb c\nc a 2\n", "line 2.*no weight")]
    [InlineData("edges", "a b 1\nb c heavy\nc a 2\n", "line 2.*'heavy'")]
    [InlineData("edges", "a b\nb c\nc\n", "line 3.*two ends")]
    [InlineData("edges", "a b inf\nc d 1\ne f 2\n", "line 1.*'inf'")]
    [InlineData("edges", "who what n\na b #REF!\nc d 1\ne f 2\n", "line 2.*'#REF!'")]
    [InlineData("bits", "1 1 0\n0 1 1\n", "line 1.*--format csv")]
    [InlineData("bits", "11O\n011\n", "line 1.*'11O'")]
    [InlineData("bits", "110\n01\n", "line 2.*3 marks")]
    public void A_broken_list_is_refused(string format, string text, string pattern) =>
        AssertRefused(pattern, "biclique", Save("t.txt", text), "--format", format);
}
