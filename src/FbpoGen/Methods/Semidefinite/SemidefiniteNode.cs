using System.Runtime.InteropServices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>A region in which some spins are tied together, with its parent's solution of the relaxation to start from.</summary>
/// <param name="Count">The number of its own spins.</param>
/// <param name="Literals">Each of the part's spins, as one of those.</param>
/// <param name="Vectors">The coordinates of each spin's vector in turn, on any scale.</param>
/// <param name="Triangles">The inequalities that have a price.</param>
internal sealed record SemidefiniteNode(int Count, Literal[] Literals, short[] Vectors, Triangle[] Triangles)
{
    private const int CoordinatesPerWord = 4;

    public double Share { get; init; } = 1;

    /// <summary>No value in the region is above this, on the image's scale.</summary>
    public double Bound { get; init; } = double.PositiveInfinity;

    public int Dimension => Vectors.Length / Count;

    public static SemidefiniteNode Root(int spins, int dimension)
    {
        var random = new SplitMix(1);
        short[] vectors = Array.ConvertAll(new short[spins * dimension], _ => (short)random.Next());
        return new(spins, Array.ConvertAll(Indices.Below(spins), spin => new Literal(spin, 1)), vectors, []);
    }

    /// <summary>The node of a task, on a part of so many spins. Null when the task is not well formed.</summary>
    public static SemidefiniteNode? Read(Subtask task, int spins, int dimension)
    {
        long[] path = task.Path;
        if (path is not [> 0 and long count, ..] || count > spins)
            return null;
        int vectorsAt = 1 + spins, trianglesAt = vectorsAt + (int)count * dimension / CoordinatesPerWord;
        if (path.Length < trianglesAt || !Array.TrueForAll(path[1..vectorsAt], code => code != 0 && code >= -count && code <= count))
            return null;
        var node = new SemidefiniteNode(
            (int)count,
            Array.ConvertAll(path[1..vectorsAt], code => new Literal((int)Math.Abs(code) - 1, Math.Sign(code))),
            [.. MemoryMarshal.Cast<long, short>(path.AsSpan(vectorsAt..trianglesAt))],
            Array.ConvertAll(path[trianglesAt..], Triangle.Unpack));
        return Array.TrueForAll(node.Triangles, triangle => triangle.IsValid(node.Count))
            ? node with { Share = task.Share, Bound = task.Bound ?? double.PositiveInfinity }
            : null;
    }

    public Subtask ToTask()
    {
        long[] path =
        [
            Count,
            .. Array.ConvertAll(Literals, literal => literal.Sign * (literal.Spin + 1L)),
            .. MemoryMarshal.Cast<short, long>(Vectors.AsSpan()),
            .. Array.ConvertAll(Triangles, triangle => triangle.Pack()),
        ];
        return new Subtask(path, Share) { Bound = Bound };
    }

    /// <summary>The half of the region in which the merger holds.</summary>
    public SemidefiniteNode Child(Merger merger)
    {
        // Two inequalities can become one, which then has both prices.
        Dictionary<int, int> places = [];
        List<Triangle> triangles = [];
        foreach (Triangle triangle in Triangles)
        {
            if (triangle.After(merger) is not { } merged)
                continue;
            if (places.TryAdd(merged.Key, triangles.Count))
                triangles.Add(merged);
            else
                CollectionsMarshal.AsSpan(triangles)[places[merged.Key]].Price += merged.Price;
        }

        int kept = merger.Kept * Dimension, gone = merger.Gone * Dimension;
        short[] vectors = [.. Vectors.AsSpan(0, gone), .. Vectors.AsSpan(gone + Dimension)];
        for (int k = 0; k < Dimension; k++)
            vectors[kept + k] = (short)((Vectors[kept + k] + merger.Sign * Vectors[gone + k]) / 2);
        return new(Count - 1, Array.ConvertAll(Literals, merger.Apply), vectors, [.. triangles]) { Share = Share / 2, Bound = Bound };
    }
}
