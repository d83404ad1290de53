using System.Text;
using FbpoGen.Formats;
using FbpoGen.Formats.Polynomials;
using FbpoGen.Formats.Problems;
using FbpoGen.Formats.Tables;

namespace FbpoGen.Cli.Tests;

public class FuzzTests : Workspace
{
    private static readonly string[] Insertions =
        ["\"", "\n", "\r", ",", ";", " ", "\t", "-", ".", "e", "1e9999", "99999999999", "0", "/", "[", "]", "{", "}", "\\",
            "\\ud800", "*", "~", "^", ":", "=", "X", "nan", "é", "#", "%", "(", "'"];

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
    public void A_damaged_file_is_read_or_refused_and_nothing_else(string name, string? text)
    {
        byte[] original = name switch
        {
            "p.json" => File.ReadAllBytes(Stored("problem-1.json")),
            "pc.json" => File.ReadAllBytes(Stored("constrained.json")),
            "s.json" => File.ReadAllBytes(Stored("solution-1.json")),
            "t.npy" => TableFileTests.Npy("<f2", true, "2, 2", [1, 2, 3, 4, 5, 6, 7, 8]),
            _ => Encoding.UTF8.GetBytes(text!),
        };
        var problem = ProblemReader.Read(FileOf("p.json", File.ReadAllText(Stored("problem-1.json"))));
        var random = new Random(original.Length);
        int read = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var file = new InputFile(name, Damage(original, random));
            Exception? error = Record.Exception(() => name[0] switch
            {
                'p' => ProblemInput.Read(file, null, null),
                's' => SolutionReader.Read(file, problem.Blocks),
                'g' => EdgeListReader.ReadGraph(file),
                _ => (object)TableReader.Read(file, new TableOptions()),
            });

            // An argument's own message, passed on as if the file were at fault, would hide a bug.
            Assert.True(
                error is null || (error is InputException && error.Message.StartsWith(name, StringComparison.Ordinal)
                    && !error.Message.Contains("(Parameter")),
                $"{Encoding.Latin1.GetString(file.Bytes)}\n{error}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 1, Trials - 1);
    }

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
