namespace FbpoGen.Formats;

/// <summary>What is known about a graph's file. What is null is detected.</summary>
public sealed record GraphOptions
{
    /// <summary>The format, when neither the content nor the name shows it.</summary>
    public GraphFormat? Format { get; init; }

    /// <summary>How to read a <see cref="GraphFormat.Matrix"/> or a list of <see cref="GraphFormat.Edges"/>.</summary>
    public TableOptions? Table { get; init; }
}

/// <summary>The formats of a graph.</summary>
public enum GraphFormat
{
    /// <summary>The numbers of vertices and edges, and then an edge per line.</summary>
    Rudy,

    /// <summary>A line that starts with p, and one that starts with e for each edge.</summary>
    Dimacs,

    /// <summary>An edge per line: two vertices by name or number, and perhaps a weight.</summary>
    Edges,

    /// <summary>An adjacency table in any format.</summary>
    Matrix,
}
