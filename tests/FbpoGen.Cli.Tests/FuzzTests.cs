using System.Text;
using FbpoGen.Formats;
using FbpoGen.Formats.Problems;

namespace FbpoGen.Cli.Tests;

public class FuzzTests : Workspace
{
    private static readonly string[] Insertions =
        ["\"", "\n", "\r", ",", ";", " ", "\t", "-", ".", "e", "1e9999", "99999999999", "0", "/", "[", "]", "{", "}", "\\",
            "\\ud800", "*", "~", "^", ":", "=", "X", "nan", "é", "#", "%", "(", "'", "≤", "!=", " end ", "inf", "...", "?", "D+1"];

    /// <summary>FBPO_TEST_SCALE multiplies them, for a long run.</summary>
    public static int Trials { get; } =
        1500 * (int.TryParse(Environment.GetEnvironmentVariable("FBPO_TEST_SCALE"), out int scale) ? scale : 1);

    [Theory]
    [InlineData("p.json", null)]
    [InlineData("pc.json", null)]
    [InlineData("s.json", null)]
    [InlineData("t.npy", null)]
    [InlineData("t.csv", "Title\n,a,b\n\"r\",1.5,X\ns,\"1,000\",\nt,NA,-2\n")]
    [InlineData("t.txt", "1 2\n3 4\n")]
    [InlineData("t.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 3 -2\n")]
    [InlineData("t.mtx", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n")]
    [InlineData("t.tns", "3 2\n2 2 2\n1 1 2 5\n2 1 1 .5\n")]
    [InlineData("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n2 1\n1 3\n")]
    [InlineData("p.qubo", "c x\np qubo 0 3 1 1\n0 0 1\n0 2 -4\n")]
    [InlineData("p.sparse", "2 2\n1 1 1\n1 2 -4\n")]
    [InlineData("p.opb", "* c\nmin: +2 x1 ~x2 -3 x3;\n1 x1 +1 x2 >= 1;\n1 x1 = 1;")]
    [InlineData("p.opb", "min: 1 x1;\n3 x1 ~x2 +2 x3 >= 2;\n2 x2 -5 x3 <= 1;")]
    [InlineData("p.pip",
        "Minimize\n obj: s^2 - 2 x y\nSubject to\n c: s - x - 2 y = -1\n x + y <= 1\nBounds\n -1 <= s <= 2\nBinary\n x y\nEnd")]
    [InlineData("p.opb", "* #variable= 2 #constraint= 1\n* Obj. scale : -0.5\nmin: 1 \"a b\";\n@c 1 x ≤ 1;")]
    [InlineData("p.lp", "max x[1] - [ 2 x[1] * y + y^2 ] / 2\nst\n c: 0 <= x[1] + y <= 1\nbounds y <= inf\nbin x[1] y\nsos\nend")]
    [InlineData("p.coo", "# vartype=SPIN\n0 0 1.5\n0 2 -4\n")]
    [InlineData("p.csv", ",a,b\na,1,-2\nb,0,3\n", "Matrix")]
    [InlineData("g.txt", "3 2 1\n0 1\n1 2\n")]
    [InlineData("g.col", "c x\np edge 3 2\nn 1 5\ne 1 2\ne 2 3 4\n")]
    [InlineData("g.csv", "from,to\na,b\nb,c\n", "Edges")]
    [InlineData("g.csv", "0,1\n1,0\n", "Matrix")]
    [InlineData("t.csv", ",0,1\n0,1,\n# 1,2,3\n1,yes,4\nnote\n")]
    [InlineData("t.csv", ",row,col,w\n0,a,x,1.5\n1,b,x,\n2,b,y,3\n", "Edges")]
    [InlineData("t.el", "% sym positive\n% 2 3 3\n3 2\n1 2 {'weight': 2}\n2 3 {}\n")]
    [InlineData("t.dat", "1 2 4\n2 3\n# c\n1\n", "Transactions")]
    [InlineData("t.txt", "a 110\nb 0?1\n", "Bits")]
    [InlineData("t.cxt", "B\nname\n2\n2\n\na\nb\np\nq\nXX\n.X\n")]
    [InlineData("t.tns", "sptensor\n2\n2 2\n1\n1 2 5\n")]
    [InlineData("t.tns", "tensor\n2\n1 2\n1\n2\n")]
    [InlineData("t.txt", "A = array([[[1, 2.5], [3, nan]]], dtype=int)", "Literal")]
    [InlineData("t.txt", "[1 2; 3 4//5;;; 5 ...\n 6\n7 8]")]
    [InlineData("t.xlsx", null)]
    [InlineData("t.gz", null)]
    [InlineData("t.bz2", null)]
    [InlineData("t.xz", null)]
    public void A_damaged_file_is_read_or_refused_and_nothing_else(string name, string? text, string? format = null)
    {
        byte[] original = name switch
        {
            "p.json" => File.ReadAllBytes(Stored("problem-1.json")),
            "pc.json" => File.ReadAllBytes(Stored("constrained.json")),
            "s.json" => File.ReadAllBytes(Stored("solution-1.json")),
            "t.npy" => Samples.Npy("<f2", true, "2, 2", [1, 2, 3, 4, 5, 6, 7, 8]),
            "t.xlsx" => Samples.Workbook(",p,q|a,1,=1:1|b,#N/A"),
            "t.gz" or "t.bz2" or "t.xz" => Samples.Packed(name[2..]),
            _ => Encoding.UTF8.GetBytes(text!),
        };
        var problem = ProblemInput.Read(InputFile.Open(Stored("problem-1.json")), new ProblemOptions());
        var random = new Random(original.Length);
        int read = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] damaged = Damage(original, random);
            using var stream = new MemoryStream(damaged);
            Exception? error = Record.Exception(() => name[0] switch
            {
                'p' => ProblemFile.Read(stream, name, new ProblemOptions { Format = Parse<ProblemFormat>(format) }),
                's' => SolutionReader.Read(new InputFile(name, damaged), problem),
                'g' => GraphFile.Read(stream, name, new GraphOptions { Format = Parse<GraphFormat>(format) }),
                _ => (object)TableFile.Read(stream, name, new TableOptions { Format = Parse<TableFormat>(format) }),
            });

            // An argument's own message, passed on as if the file were at fault, would hide a bug.
            Assert.True(
                error is null
                    || (error is ReadException refusal && refusal.Cause.FileName == name && !error.Message.Contains("(Parameter")),
                $"{Encoding.Latin1.GetString(damaged)}\n{error}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 1, Trials - 1);
    }

    private static T? Parse<T>(string? name)
        where T : struct, Enum => name is null ? null : Enum.Parse<T>(name);

    private static byte[] Damage(byte[] bytes, Random random)
    {
        for (int edits = 1 + random.Next(3); edits > 0; edits--)
        {
            int start = random.Next(bytes.Length + 1),
                end = Math.Min(bytes.Length, start + random.Next(random.Next(6) == 0 ? 40 : 3));
            byte[] middle = random.Next(5) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => [.. bytes[start..end], .. bytes[start..end]],
                _ => Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]),
            };
            bytes = [.. bytes[..start], .. middle, .. bytes[end..]];
        }

        return bytes;
    }
}
