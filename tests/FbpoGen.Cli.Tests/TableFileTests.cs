using System.Text;
using static FbpoGen.Cli.Tests.Samples;

namespace FbpoGen.Cli.Tests;

public class TableFileTests : Workspace
{
    private const string Labelled = "a b|p q|3/2 -2 1000 0";

    [Theory]
    [InlineData("name,p,q\na,1.5,-2\nb,1000,0\n")]
    [InlineData("\uFEFFname;p;q\r\na;1,5;-2\r\nb;1.000;0\r\n")]
    [InlineData("\tp\tq\ra\t1.5\t-2\rb\t1e3\t\r")]
    [InlineData("sep=;\nname;p;q\na;1,5;\u22122\nb;1\u00A0000;0")]
    [InlineData("Sales report\n\n\"\",\"p\",\"q\"\n\"a\",\"1.5\",\"(2)\"\n,,\n\"b\",\"$1,000\",\"0\"\nSource: the ledger\n")]
    [InlineData("Sales,,,\nYear,2024,,\nname,p,q,\n a , 1.5 , -2 ,\nb,1000,FALSE,\n")]
    [InlineData("# a comment\n   p    q\na  1.5  -2\nb  1000  0  \n\u001A")]
    [InlineData("| name | p | q |\n|---|---|---|\n| a | 150% | -2 |\n| b | 1000 | 0 |\n")]
    [InlineData("name p q\na 1,5 -2\nb 1000 0\n")]
    [InlineData(",,,\n,name,p,q\n,a,3/2,-2\n,b,１０００,0\n")]
    public void A_table_reads_the_same_however_it_is_saved(string text)
    {
        Assert.Equal(Labelled, Describe("t.csv", Encoding.UTF8.GetBytes(text)));
        Assert.Equal(Labelled, Describe("t.txt", [0xFE, 0xFF, .. Encoding.BigEndianUnicode.GetBytes(text.TrimStart('\uFEFF'))]));
    }

    [Theory]
    [InlineData("t.csv", "1,1\n1,-1\n", "1 2|1 2|1 1 1 -1")]
    [InlineData("t.csv", "1.5\n2\n", "1 2|1|3/2 2")]
    [InlineData("t.csv", "1,2,3", "1|1 2 3|1 2 3")]
    [InlineData("t.csv", "x,y\n1,2\n", "1|x y|1 2")]
    [InlineData("t.csv", ",0,1\n0,5,6\n1,7,8\n", "0 1|0 1|5 6 7 8")]
    [InlineData("t.csv", ",2019,2020\na,5,6\n", "a|2019 2020|5 6")]
    [InlineData("t.csv", "a,1,2\nb,NA,?\n", "a b|1 2|1 2 ? ?")]
    [InlineData("t.csv", ",плавает,\"飛\"\"ぶ\"\n鴨,X,TRUE\nрыба,x\nstone,,\n", "鴨 рыба stone|плавает 飛\"ぶ|1 1 1 0 0 0")]
    [InlineData("t.csv", "```csv\n,p,q\na,X,\nb,,X\n```\nSee the notes\n", "a b|p q|1 0 0 1")]
    [InlineData("t.mtx", "%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n4\n", "1 2|1 2|1 3 2 4")]
    [InlineData("t.mtx", "%%MatrixMarket matrix array real symmetric\r2 2\r1\r2\r3\r", "1 2|1 2|1 2 2 3")]
    [InlineData("t.mtx", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n", "1 2 3|1 2 3|0 -1 -2 1 0 -3 2 3 0")]
    [InlineData(
        "stdin", "%%MatrixMarket matrix coordinate pattern symmetric\n% c\n3 3 2\n3 1\n3 3\n", "1 2 3|1 2 3|0 0 1 0 0 0 1 0 1")]
    [InlineData("t.tns", "# c\n1 1 2 5\n2 1 1 .5\n2 1 1 1\n", "1 2|1|1 2|0 5 3/2 0")]
    [InlineData("t.tns", "0 1 5\n1 1 nan\n", "0 1|0 1|0 5 0 ?")]
    [InlineData("t.tns", "2 1\n2 3\n1 2 7\n", "1 2|1 2 3|0 7 0 0 0 0")]
    [InlineData("t.tns", "sptensor\n3\n2 1 2\n1\n2 1 1 7\n", "1 2|1|1 2|0 0 7 0")]
    [InlineData("t.tns", "tensor\n2\n2 3\n1\n2\n3\n4\n5\n6\n", "1 2|1 2 3|1 3 5 2 4 6")]
    [InlineData("t.mtx", "%%MatrixMarket matrix array unsigned-integer general\n2 1\n3\n1.5D+01\n", "1 2|1|3 15")]
    [InlineData("t.txt", "0.4D+01 -0.1d-01\n1.D0 3D+0\n", "1 2|1 2|4 -1/100 1 3")]
    [InlineData("t.csv", "1d2,5\n3d4,6\n", "1d2 3d4|1|5 6")]
    [InlineData("t.cxt", "B\n\n2\n3\n\nred fox\nowl\nfur\n1\nhunts\nX.X\n.?x\n", "red fox owl|fur 1 hunts|1 0 1 0 ? 1")]
    [InlineData("stdin", "B\r\n7\r\n1\r\n2\r\n\r\na\r\np\r\nq\r\n.X\r\n", "a|p q|0 1")]
    [InlineData("t.csv", "B\nX\nX\n", "1 2|B|1 1")]
    [InlineData("t.csv", "# year,2020,7\nn,p,q\na,1,2\n", "a|p q|1 2")]
    [InlineData("t.csv", "# rows,1\na,5\n", "a|1|5")]
    [InlineData("t.csv", "% change,5,3\na,1,2\n", "% change a|1 2|5 3 1 2")]
    [InlineData("t.csv", "B\n1\n2\n", "1 2|B|1 2")]
    [InlineData("t.csv", ",a,b\nprice,1,2\n% change,3,4\n# 1,5,6\n# of no use\n", "price % change # 1|a b|1 2 3 4 5 6")]
    [InlineData("t.csv", ",0,1\n0,1.0,\n1,,2.0\n", "0 1|0 1|1 0 0 2")]
    [InlineData("t.txt", "     [,1] [,2]\n[1,]    1    2\n[2,]    3    4\n", "[1,] [2,]|[,1] [,2]|1 2 3 4")]
    [InlineData("t.csv", "[0-9],5\n[10-19],7\n", "[0-9] [10-19]|1|5 7")]
    public void Each_format_gives_its_entries(string name, string text, string expected) =>
        Assert.Equal(expected, Describe(name, Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void NumPy_arrays_are_read_in_either_order()
    {
        Assert.Equal("0 1|0 1 2|1 3 5 2 4 255", Describe("t.npy", Npy("|u1", true, "2, 3", [1, 2, 3, 4, 5, 255])));
        Assert.Equal("0|0 1|-2 256", Describe("t.npy", Npy(">i2", false, "1, 2", [0xFF, 0xFE, 1, 0])));
        Assert.Equal("0 1|1/4 ?", Describe("t.npy", Npy("<f4", false, "2,", [0, 0, 0x80, 0x3E, 0, 0, 0xC0, 0x7F])));
        Assert.Equal("0 1 2|1 0 1", Describe("t.npy", Npy("|b1", false, "3,", [255, 0, 2])));
        AssertRefused("limit", "submatrix", Save("t.npy", Npy("<f8", false, "1000000, 1000000", [])));
        AssertRefused("takes 32 bytes", "submatrix", Save("t.npy", Npy("<f8", false, "2, 2", [1])));
        AssertRefused("complex", "submatrix", Save("t.npy", Npy("<c16", false, "1, 1", new byte[16])));
    }

    [Theory]
    [InlineData("t.csv", "n,p,kind,q\na,1,big,2\nb,3,small,4\n", "line 2.*'kind'.*--columns 1,3", "--columns p,3", "10")]
    [InlineData("t.csv", "1,2,3x\n4,5,6\n", "line 1.*--header", "--header", "15")]
    [InlineData("t.csv", "land,2019,2020\na,1,2\n", "years.*--header", "--header", "3")]
    [InlineData("t.csv", "1.234;2\n3;4\n", "line 1.*--decimal", "--decimal comma", "1243")]
    [InlineData("t.csv", "\"1,234\",2\n3,4\n", "--decimal", "--decimal point", "1243")]
    [InlineData("t.csv", "1,2\n3,4\n5,6\nseven,8\n", "line 4.*--row-labels", "--row-labels", "20")]
    [InlineData("t.csv", "a,1,2\nb,3,4\nTotal,4,6\n", "--rows 1-2", "--rows 1-2", "10")]
    [InlineData("t.csv", "a,1,2\nb,nan,4\n", "row 'b', column '1'.*--missing-as-zero", "--missing-as-zero", "7")]
    [InlineData("t.csv", "1:2\n3:4\n", "--separator", "--separator :", "10")]
    public void An_ambiguous_table_is_refused_with_the_option_that_settles_it(
        string name, string text, string pattern, string options, string sum)
    {
        AssertRefused(pattern, "submatrix", Save(name, text));
        Assert.Equal(sum, Optimum(["submatrix", PathOf(name), .. options.Split(' ')]));
    }

    [Theory]
    [InlineData("t.csv", "", "no table")]
    [InlineData("t.csv", "1,2,3\n4,5\n7,8,9\n", "line 2.*2 cells")]
    [InlineData("t.csv", "1,2\n3,4\n5,6,7\n", "line 3.*3 cells")]
    [InlineData("t.csv", "1,2\n3,\"4\n5,6\n", "line 2.*quotation")]
    [InlineData("t.csv", "1.5;2,5\n3;4\n", "line 1.*'2,5'")]
    [InlineData("t.csv", "1,2\n3,inf\n", "line 2.*'inf'")]
    [InlineData("t.csv", "1,2\n3,1e99999\n", "line 2.*exponent")]
    [InlineData("t.mtx", "%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0\n", "complex")]
    [InlineData("t.mtx", "%%MatrixMarket matrix coordinate real general\n9 9 1000000000000\n1 1 1\n", "ends after 1 entries")]
    [InlineData("t.mtx", "%%MatrixMarket matrix array real general\n1000000 1000000\n1\n", "ends after 1 entries")]
    [InlineData("t.mtx", "%%MatrixMarket matrix coordinate real general\n1000000000000 1 0\n", "limit")]
    [InlineData("t.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1\n", "line 3.*row")]
    [InlineData("t.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n", "line 4.*mirror")]
    [InlineData("t.tns", "1 1 1 2\n1 1 2\n", "line 2")]
    [InlineData("t.tns", "sptensor\n2\n2 2\n2\n1 1 1\n", "ends after 1 entries")]
    [InlineData("t.tns", "ktensor\n2\n2 2\n1\n", "line 1.*'ktensor'")]
    [InlineData("t.cxt", "B\n\n2\n2\n\na\nb\np\nq\nXX\nX\n", "line 11.*2 marks")]
    [InlineData("t.csv", "1,2\n3,sqrt(2)\n", @"line 2.*'sqrt\(2\)'.*decimal")]
    [InlineData("t.txt", "  -1 0\n-1 1 1\n0 1 -1\n", "line 1.*blank.*--header")]
    [InlineData("t.csv", "<!DOCTYPE html>\n<p>Not found\n", "web page")]
    [InlineData("t.csv", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 123\n", "Git LFS")]
    [InlineData("t.arff", "@relation r\n@attribute a numeric\n@data\n1,2\n3\n", "ARFF")]
    [InlineData("t.col", "p edge 2 1\ne 1 2\n", "DIMACS")]
    [InlineData("t.lp", "Minimize\n x\nEnd", "problem.*fbpo solve")]
    [InlineData("t.txt", "a b\nb c\na c\nc a\n", "edges.*--format edges")]
    public void A_broken_table_is_refused(string name, string text, string pattern) =>
        AssertRefused(pattern, "submatrix", Save(name, text));

    [Theory]
    [InlineData(",-1,0\n-1,1,1\n0,1,-1\n")]
    [InlineData(",-1,0,\n-1,1,1,\n0,1,-1,\n")]
    [InlineData("\t-1\t0\n-1\t1\t1\n0\t1\t-1\n")]
    public void The_blank_corner_of_a_Bell_table_is_its_constant(string text)
    {
        Outcome outcome = Run("bell", Save("t.csv", text), "--marginals", "--domain", "binary");
        Assert.Contains("Value   0\n", outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void Incomplete_rows_are_dropped_after_transposing()
    {
        var options = new Formats.TableOptions { Empty = Formats.EmptyCells.Missing, Missing = Formats.MissingEntries.DropRows };
        Assert.Equal("v|a b|3 4", Describe("t.csv", ",a,b\nu,1,\nv,3,4\n", options));
        Assert.Equal("a|u v|1 3", Describe("t.csv", ",a,b\nu,1,\nv,3,4\n", options with { Transpose = true }));
        Assert.Equal("2|1 2|0 5", Describe("t.tns", "1 1 nan\n2 2 5\n", options));
        AssertRefused("Every row", "submatrix", Save("t.csv", "1,NA\n"), "--drop-incomplete");
        AssertRefused("not both", "submatrix", PathOf("t.csv"), "--drop-incomplete", "--missing-as-zero");
    }

    [Fact]
    public void A_table_too_large_to_be_dense_is_picked_from_and_solved()
    {
        string path = Save("t.tns", string.Concat(Enumerable.Range(1, 6000).Select(k => $"{k} {6001 - k} {(k % 3 == 0 ? -1 : 2)}\n")));
        Assert.Equal("8000", Optimum("submatrix", path, "--transpose"));
        Assert.Equal("4", Optimum("submatrix", path, "--rows", "1-3"));
        AssertRefused("in full.*25 million", "l1pca", path);
    }

    [Fact]
    public void A_huge_sparse_shape_costs_only_its_entries()
    {
        Outcome outcome = Run("submatrix", Save("t.tns", "1 1 1 -4\n900000 5 800000 3\n900000 700000 800000 2\n"));
        Assert.Contains("mode2 (2 of 700,000): 5, 700000\n", outcome.Output);
    }

    [Fact]
    public void A_sparse_table_of_long_numbers_is_refused_before_it_is_filled_in()
    {
        string diagonal = string.Concat(Enumerable.Range(1, 4000).Select(k => $"{k} {k} 1e{(k == 1 ? -300 : 300)}\n"));
        AssertRefused("limit of 256 MB", "factorize", Save("t.tns", diagonal), "--rank", "1");
    }
}
