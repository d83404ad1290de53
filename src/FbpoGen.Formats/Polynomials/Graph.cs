using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>An undirected graph from a file.</summary>
/// <param name="Vertices">How many there are.</param>
/// <param name="Edges">Each edge once, with its ends counted from 0.</param>
/// <param name="FirstNumber">The number that the file gives its first vertex.</param>
/// <param name="Facts">What the parts of the file were taken for, each as a phrase.</param>
internal sealed record Graph(
    int Vertices, List<(int From, int To, Rational Weight)> Edges, int FirstNumber, IReadOnlyList<string> Facts)
{
    public IReadOnlyList<string>? Labels { get; init; }

    public Reading ReadingOf(InputFile file) => new(
        file.Name,
        [Vertices, Vertices],
        string.Join("; ", Facts.Prepend($"{Excerpt.Count(Vertices, "vertex", "vertices")} and {Excerpt.Count(Edges.Count, "edge")}")));
}
