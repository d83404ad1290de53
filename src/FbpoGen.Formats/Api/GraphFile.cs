using System.Diagnostics.CodeAnalysis;
using FbpoGen.Formats.Polynomials;
using Rationals;

namespace FbpoGen.Formats;

/// <summary>An undirected graph from a file, in the form that <see cref="Applications.MaxCut"/> takes.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
public sealed class GraphFile
{
    private readonly Graph _graph;

    private GraphFile(InputFile file, GraphOptions options)
    {
        _graph = GraphReader.Read(file, options);
        (Summary, Notes) = (_graph.ReadingOf(file).Summary, [.. file.Notes]);
    }

    /// <summary>The number of vertices.</summary>
    public int VertexCount => _graph.Vertices;

    /// <summary>The edges, with their ends counted from 0.</summary>
    public IReadOnlyList<(int From, int To, Rational Weight)> Edges => _graph.Edges.AsReadOnly();

    /// <summary>One line with the numbers of vertices and edges, and what the parts of the file were taken for.</summary>
    public string Summary { get; }

    /// <summary>The choices made in reading that could be wrong. Show them to whoever gave the file.</summary>
    public IReadOnlyList<ReadNote> Notes { get; }

    /// <summary>Reads a graph from a file, which may be packed with gzip, bzip2 or xz.</summary>
    /// <exception cref="ReadException">The file cannot be read, or not without an option.</exception>
    public static GraphFile Read(string path, GraphOptions? options = null) =>
        new(Opening.Open(path), Opening.Checked(options ?? new()));

    /// <summary>Reads a graph from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The content.</param>
    /// <param name="name">Stands for the file in notes. Its ending may show the format, as a file's does.</param>
    /// <param name="options">What is known about the content.</param>
    /// <exception cref="ReadException">The content cannot be read, or not without an option.</exception>
    public static GraphFile Read(Stream stream, string name, GraphOptions? options = null) =>
        new(Opening.Open(stream, name), Opening.Checked(options ?? new()));

    /// <summary>The name or number that the file gives a vertex.</summary>
    public string LabelOf(int vertex)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)vertex, (uint)VertexCount, nameof(vertex));
        return _graph.Labels?[vertex] ?? $"{vertex + _graph.FirstNumber}";
    }
}
