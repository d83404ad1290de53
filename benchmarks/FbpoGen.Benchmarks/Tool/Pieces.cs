namespace FbpoGen.Benchmarks.Tool;

/// <summary>Long texts, piece by piece, so that none is held whole.</summary>
internal static class Pieces
{
    public static IEnumerable<string> Each(int count, Func<int, string> item, string separator = "") =>
        Enumerable.Range(0, count).Select(k => k == 0 ? item(k) : separator + item(k));

    public static IEnumerable<string> Repeat(string text, int count) =>
        Enumerable.Repeat(string.Concat(Enumerable.Repeat(text, 1000)), count / 1000);

    public static string List(int count, Func<int, string> item, string separator = ",") =>
        string.Concat(Each(count, item, separator));

    /// <summary>A problem file with the given blocks and terms.</summary>
    public static IEnumerable<string> Problem(int blocks, Func<int, string> block, int terms, Func<int, string> term) =>
        ["""{"format":"fbpo/1","blocks":[""", .. Each(blocks, block, ",\n"), """],"terms":[""", .. Each(terms, term, ",\n"), "]}"];

    public static string Block(int number, int size, string more = "") => $$"""{"name":"b{{number}}","size":{{size}}{{more}}}""";

    public static string Term(params string[] factors) => $$"""{"factors":[{{string.Join(',', factors)}}]}""";

    public static string Factor(int block, string weights) => $$"""{"block":"b{{block}}","weights":[{{weights}}]}""";
}
