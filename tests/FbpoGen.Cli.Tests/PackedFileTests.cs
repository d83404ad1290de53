using System.Text;
using FbpoGen.Formats;
using static FbpoGen.Cli.Tests.Samples;

namespace FbpoGen.Cli.Tests;

/// <summary>Compressed files and workbooks.</summary>
public class PackedFileTests : Workspace
{
    [Theory]
    [InlineData("gz")]
    [InlineData("bz2")]
    [InlineData("xz")]
    public void A_packed_file_is_read_whole_or_not_at_all(string ending)
    {
        byte[] packed = Packed(ending);
        Assert.Equal(Describe("t.csv", Chsh), Describe("stdin", packed));
        Assert.Equal(Describe("t.csv", Chsh + Chsh), Describe($"t.csv.{ending}", [.. packed, .. packed]));

        // Whatever is left of a file must not pass for a shorter one. Its first bytes say only what it is.
        for (int length = 6; length < packed.Length; length++)
            Assert.Contains("cut short", Assert.Throws<ReadException>(() => Describe("t", packed[..length])).Message);
        for (int bit = 8 * 6; bit < 8 * packed.Length; bit++)
        {
            byte[] damaged = [.. packed];
            damaged[bit / 8] ^= (byte)(1 << bit % 8);
            Exception? error = Record.Exception(() => Assert.Equal(Describe("t", Chsh), Describe("t", damaged)));
            Assert.True(error is null or ReadException, $"bit {bit}");
        }
    }

    [Fact]
    public void The_name_under_the_packing_shows_the_format()
    {
        Assert.Equal("-1", Optimum("solve", Save("p.opb.GZ", Gzip("min: -1 x1;"u8.ToArray()))));
        Assert.Equal("7", Optimum("bell", Save("t.gz", Gzip(Npy("|u1", false, "1, 2", [3, 4])))));
        Assert.Equal("7", Optimum("bell", Save("t.xlsx.gz", Gzip(Workbook("3,4")))));
        AssertRefused("line 2", "bell", Save("t.csv.gz", Gzip(Encoding.Unicode.GetBytes("1,2\n3,inf\n"))));
        AssertRefused("over and over", "bell", Save("t.gz", Gzip(Gzip(Packed("gz")))));
    }

    [Fact]
    public void A_sheet_reads_as_its_text_would()
    {
        Assert.Equal("u % v|p q|617/500 0 ? 1/10", Describe("t.xlsx", Workbook("Title|,p,q|u,1.234|% v,#N/A,=1/10:0.1")));
        Assert.Equal("a|b|5", Describe("t.xlsx", Workbook("from,to,weight|a,b,5"), new TableOptions { Format = TableFormat.Edges }));
    }

    [Fact]
    public void The_first_sheet_with_anything_is_read_unless_another_is_named()
    {
        string path = Save("t.xlsx", Workbook("", "1,1", "2,2"));
        Assert.Matches("only 'S2'.*--sheet", Run("submatrix", path).Error);
        Assert.Equal(
            ("2", "4", "4"), (Optimum("bell", path), Optimum("bell", path, "--sheet", "s3"), Optimum("bell", path, "--sheet", "3")));
        AssertRefused("no sheet 'S4'.*'S1', 'S2', 'S3'", "bell", path, "--sheet", "S4");
    }

    [Theory]
    [InlineData("1,2|3,#DIV/0!", "line 2.*#DIV/0!")]
    [InlineData("1,2|3,=A1*2", "line 2.*without its result")]
    public void A_cell_without_a_value_is_not_taken_for_an_empty_one(string sheet, string pattern) =>
        AssertRefused(pattern, "bell", Save("t.xlsx", Workbook("", sheet)));

    [Fact]
    public void Other_binary_files_are_refused_by_name()
    {
        AssertRefused("cut short", "bell", Save("t.xlsx", Workbook("1,2")[..^30]));
        AssertRefused("not an .xlsx", "bell", Save("t.csv", Chsh), "--format", "xlsx");
        AssertRefused(".xls workbook", "bell", Save("t.xls", [0xD0, 0xCF, 0x11, 0xE0, 0]));
        AssertRefused("MATLAB", "bell", Save("t.mat", "MATLAB 5.0 MAT-file\0\u0001IM"));
        AssertRefused("tar archive", "bell", Save("t.tar.gz", Gzip([.. new byte[257], .. "ustar"u8])));
    }
}
