using System.Text.Json;

namespace FbpoGen.Cli.Tests;

/// <summary>What the tool says about how it read a file.</summary>
public class NoteTests : Workspace
{
    /// <summary>The first sum is the one that 1.0 gave.</summary>
    [Theory]
    [InlineData("0,1,2\n1,-2,3\n-4,5,6\n7,8,-9\n", "18", "--header", "16")]
    [InlineData("0,1\n1,-2\n3,4\n", "8", "--header", "7")]
    [InlineData("X,V1,V2\n1,4,-1\n2,3,-8\n3,-2,-6\n", "11", "--row-labels", "7")]
    [InlineData("shop_id,sales\n40,4\n17,3\n", "64", "--row-labels", "7")]
    [InlineData("x\n1\n-4\n7\n", "9", "--header", "8")]
    [InlineData("a,False,True\nFalse,0,1\nTrue,1,1\n", "4", "--row-labels", "3")]
    [InlineData(",3,4\n1,5,6\n9,7,8\n", "26", "--no-header", "43")]
    [InlineData("n,a,b\nu,1,\nv,0,2\n", "3", "--empty zero", "3")]
    [InlineData("n,a,b\nu,1,2\nv,3,4\nSource: us,,\n", "10", "--rows 1-2", "10")]
    [InlineData("1101\n1100\n0011\n", "2212", "--format bits", "7")]
    [InlineData("1 1\n1 2\n2 1\n3 1\n", "12", "--format edges", "4")]
    [InlineData("row,col,value\n1,1,1\n1,2,1\n2,1,1\n2,2,-1\n", "14", "--format edges", "2")]
    [InlineData("1 2 4\n1 2 5\n1 2 4\n2 3 5\n", "32", "--format transactions", "12")]
    [InlineData("1 1 2 1\n1 2 1 1\n2 1 1 1\n2 2 2 -1\n", "20", "--format tns", "2")]
    public void A_table_with_two_readings_keeps_the_plain_one_and_names_the_option(
        string text, string sum, string option, string other)
    {
        string path = Save("t.txt", text);
        Outcome outcome = Run("submatrix", path, "--json");
        JsonElement answer = JsonDocument.Parse(outcome.Output).RootElement;
        Assert.Equal(sum, answer.GetProperty("value").GetString());
        Assert.Contains($"add {option}.", outcome.Error);
        Assert.Equal(outcome.Error, string.Concat(answer.GetProperty("notes").EnumerateArray().Select(note => $"fbpo: {note}\n")));

        string[] settled = ["submatrix", path, .. option.Split(' ')];
        Assert.Equal(other, Optimum(settled));
        Assert.DoesNotContain(option, Run(settled).Error);
    }

    [Theory]
    [InlineData("t.csv", "1,2\n# 3,4\n5,7\n", "line 2.*comment")]
    [InlineData("t.txt", "a 1 2\n% change 3 4\nb 5 6\n", "line 2.*comment")]
    [InlineData("t.csv", "a,1,2\n% change,3,4\n", "line 2.*read as a row")]
    [InlineData("t.csv", "n,a,b\nu,1,2\nv,3,4\nw\nSource\n", "line 4.*footnote.*line 5")]
    [InlineData("t.csv", "u,,\nv,1,2\nw,3,4\n", "line 1.*title")]
    [InlineData("t.csv", "1,2\n,\n5,7\n", "line 2.*gap")]
    [InlineData("t.csv", "1/Sqrt[2],1\n1/Sqrt[2],-1\n", "'1/Sqrt.2.'.*labels")]
    [InlineData("t.csv", "sqrt(2),pi\n1,2\n", "'sqrt.2.'.*header")]
    [InlineData("t.csv", "5 kg,1\n6 kg,2\n", "'5 kg'.*labels")]
    [InlineData("t.csv", "a;b;1,5\na;c;2,5\n", "decimal commas")]
    [InlineData("t.csv", "a,b\n5,x\n7,3\n", "line 2.*'x'.*as 1")]
    [InlineData("t.tns", "1 1 2\n1 1 3\n", "added up")]
    [InlineData("t.tns", "2 5\n2 2\n1 1 3\n", "announces 5")]
    [InlineData("t.edges", "who,what\na,x\na,y\nb,x\nb,y\n", "line 1.*--header")]
    [InlineData("t.edges", "a,tea\nb,Tea.\n", "'tea' and 'Tea.'")]
    [InlineData("t.edges", "a,tea\nb,ｔｅａ\n", "two names")]
    [InlineData("t.edges", "a,caf\u00E9\nb,cafe\u0301\n", "two names")]
    [InlineData("t.edges", "a,x\na,y\na,x\n", "counts once")]
    [InlineData("t.edges", "a,likes,b\nb,likes,a\n", "'b'.*weighs 1")]
    [InlineData("t.edges", "2 2 2\n1 1 5\n2 2 7\n", "line 1.*--no-header")]
    [InlineData("out.x", "% bip unweighted\n% 9 2 2\n1 1\n", "announces 9")]
    public void What_is_dropped_or_reinterpreted_gets_a_note(string name, string text, string pattern)
    {
        Outcome outcome = Run("submatrix", Save(name, text));
        Assert.Equal(0, outcome.Code);
        Assert.Matches(pattern, outcome.Error);
    }

    [Theory]
    [InlineData("1,1\n1,-1\n")]
    [InlineData("0,1\n1,0\n")]
    [InlineData("1,0,1,1\n0,1,1,0\n1,1,0,0\n0,0,0,1\n")]
    [InlineData(",p,q\na,1,\nb,,X\n")]
    [InlineData("x,y\n3,1\n4,1\n5,9\n2,6\n")]
    [InlineData(",a,b\n0,5.5,6\n1,7,8\n")]
    [InlineData("# 2 rows\n2020-01-01,1,2\n2020-01-02,3,4\n")]
    [InlineData("item 1,5\nitem 2,7\n")]
    public void A_plain_table_gets_none(string text) => Assert.Equal("", Run("submatrix", Save("t.csv", text)).Error);

    [Theory]
    [InlineData("maxcut", "g.txt", "2 1\n1 2 5\n", "--columns 1")]
    [InlineData("maxcut", "g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "--missing-as-zero")]
    [InlineData("solve", "p.opb", "min: 1 x1;", "--header")]
    [InlineData("bell", "t.csv", Samples.Chsh, "--sheet 2")]
    public void An_option_that_does_not_apply_gets_a_note(string command, string name, string text, string option)
    {
        Assert.Equal("", Run(command, Save(name, text)).Error);
        Assert.Contains("no effect", Run([command, PathOf(name), .. option.Split(' ')]).Error);
    }

    [Fact]
    public void A_boolean_factorization_notes_other_entries()
    {
        Assert.Contains(
            "0 and 1, but the table has -1", Run("factorize", Save("t.csv", "1,-1\n-1,1\n"), "--rank", "1", "--boolean").Error);
        Assert.Equal("", Run("factorize", Save("t.csv", "1,NA\n0,1.0\n"), "--rank", "1", "--boolean").Error);
    }

    [Theory]
    [InlineData("bell")]
    [InlineData("submatrix")]
    [InlineData("cutnorm")]
    [InlineData("biclique")]
    [InlineData("factorize --rank 1")]
    [InlineData("l1pca")]
    [InlineData("cells")]
    public void Every_table_command_says_what_it_read(string command)
    {
        const string Summary =
            "3 rows × 2 columns; header in line 2 ('a', ...); labels in column 1 ('u', ...); line 1 left out; transposed";
        string[] arguments = [.. command.Split(' '), Save("t.csv", "Sales\n,a,b,c\nu,1,5,2\nv,0,3,1\n"), "--transpose"];
        Assert.Contains($"  {Summary}\n", Run(arguments).Output);
        JsonElement read = Json(arguments).GetProperty("read")[0];
        Assert.Equal(("[3, 2]", Summary), (read.GetProperty("shape").GetRawText(), read.GetProperty("summary").GetString()));
    }

    [Fact]
    public void A_remedy_is_left_out_where_the_command_lacks_its_flag()
    {
        string error = Run("solve", Save("t.csv", "1,NA\n2,3\n"), "--format", "matrix").Error;
        Assert.Contains("--missing-as-zero", error);
        Assert.DoesNotContain("--drop-incomplete", error);
    }
}
