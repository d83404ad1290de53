using System.Globalization;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>What the opening comments of KONECT's and SNAP's edge lists say.</summary>
/// <param name="IsBipartite">Whether the two columns name different things. Null when that is not stated.</param>
/// <param name="IsUndirected">Whether an edge stands for its mirror image too.</param>
/// <param name="Edges">The number of edges, if it is stated.</param>
internal sealed record NetworkHeader(bool? IsBipartite, bool IsUndirected, long? Edges)
{
    private const int MostComments = 20;

    private static readonly string[] KonectWeights =
    [
        "unweighted", "positive", "posweighted", "signed", "multisigned", "weighted", "multiweighted", "dynamic", "multiposweighted",
    ];

    public static NetworkHeader? Of(InputFile file)
    {
        if (file.Text.Span.TrimStart(" \t\r\n"u8) is not [(byte)'#' or (byte)'%', ..])
            return null;
        string[][] comments = [.. Lines.LeadingComments(file, "#%").Take(MostComments)
            .Select(comment => comment.Text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries))];
        if (comments is [["bip" or "sym" or "asym", string weights] and [string kind, _], .. var rest]
            && KonectWeights.Contains(weights))
            return new NetworkHeader(kind == "bip", kind == "sym", rest is [[string count, ..], ..] ? Whole(count) : null);
        if (!comments.Any(words => words is ["FromNodeId", "ToNodeId", ..]))
            return null;

        // SNAP counts an edge once even where it lists both directions, so its count proves nothing.
        bool isUndirected = comments.Any(words => words is ["Undirected", ..]);
        return new NetworkHeader(isUndirected || comments.Any(words => words is ["Directed", ..]) ? false : null, isUndirected, null);
    }

    private static long? Whole(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number : null;
}
