using FbpoGen.Formats;

namespace FbpoGen.Cli.Tests;

/// <summary>Inputs past a limit. The benchmarks' refusals section has the time and memory that each takes.</summary>
public class LimitTests : Workspace
{
    [Fact]
    public void Terms_that_would_swell_over_one_denominator_are_refused()
    {
        string terms = List(60_000, t => $$"""{"coefficient":"1/{{t + 1}}","factors":[]}""");
        AssertRefused("p.json: Over a common denominator", "solve", SaveProblem("", terms));
    }

    [Fact]
    public void Too_many_linked_blocks_are_refused()
    {
        string factors = List(257, j => $$"""{"block":"b{{j}}","weights":[1]}""");
        string path = SaveProblem(List(257, j => $$"""{"name":"b{{j}}","size":1}"""), $$"""{"factors":[{{factors}}]}""");
        AssertRefused("p.json: .*'b0'.*limit of 256 linked blocks", "solve", path);
    }

    [Theory]
    [InlineData("t.csv", "1,2\n3,{0}\n", "line 2.*10,000 digits")]
    [InlineData("t.tns", "1 1 2\n1 2 {0}\n", "line 2.*10,000 digits")]
    [InlineData("p.opb", "min:\n{0} x1;", "line 2.*limit of 20,000 characters")]
    [InlineData("p.opb", "min:\n1 x{0};", "line 2.*limit of 20,000 characters")]
    public void An_overlong_word_is_refused_with_its_line(string name, string text, string pattern) => AssertRefused(
        pattern, name[0] == 'p' ? "solve" : "bell",
        Save(name, text.Replace("{0}", new string('7', 50_000), StringComparison.Ordinal)));

    [Fact]
    public void A_line_with_too_many_fields_is_refused_by_their_count()
    {
        AssertRefused("line 1.*limit of 32", "bell", Save("t.tns", List(100, _ => "1", ' ')));
        AssertRefused("line 2.*has 100 fields", "maxcut", Save("g.txt", "2 1\n" + List(100, _ => "1", ' ')));
    }

    [Fact]
    public void Nesting_has_a_limit_even_where_it_is_passed_over()
    {
        string solution = Save("s.json", $$"""{"notes":{{new string('[', 100_000)}}""");
        AssertRefused("s.json, line 1.*depth of 64", "check", Stored("problem-1.json"), solution);
    }

    [Theory]
    [InlineData("bell", "t.mtx", "%%MatrixMarket matrix coordinate real general\n1000000 1000000 1000000000000\n1 1 1\n")]
    [InlineData("bell", "t.mtx", "%%MatrixMarket matrix array real general\n1000000 1000000\n1\n")]
    [InlineData("solve", "p.qubo", "p qubo 0 9 0 1000000000000\n0 1 1\n")]
    [InlineData("maxcut", "g.txt", "9 1000000000000\n1 2 1\n")]
    [InlineData("maxcut", "g.col", "p edge 9 1000000000000\ne 1 2\n")]
    [InlineData("bell", "t.tns", "sptensor\n2\n9 9\n1000000000000\n1 2 1\n")]
    [InlineData("bell", "t.edges", "9 9 1000000000000\n1 2\n")]
    public void A_header_that_claims_a_trillion_entries_allocates_nothing_for_them(string command, string name, string text)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused("announces 1,?000,?000,?000,?000", command, Save(name, text));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }

    [Fact]
    public void A_stream_is_read_whole_at_any_length()
    {
        foreach (int length in new[] { 0, 4095, 4096, 4097, 8192, 100_000 })
        {
            byte[] bytes = new byte[length];
            new Random(length).NextBytes(bytes);
            Assert.Equal(bytes, InputFile.Read(new Pipe(bytes), "pipe").Bytes.ToArray());
        }
    }

    private static string List(int count, Func<int, string> item, char separator = ',') =>
        string.Join(separator, Enumerable.Range(0, count).Select(item));

    private string SaveProblem(string blocks, string terms) =>
        Save("p.json", $$"""{"format":"fbpo/1","blocks":[{{blocks}}],"terms":[{{terms}}]}""");

    private sealed class Pipe(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;
    }
}
