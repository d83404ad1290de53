namespace Bell;

/// <summary>A regular polytope, as one unit vector for each pair of opposite vertices. Every vector has four coordinates.</summary>
public sealed record Solid(string Name, int Dimension, double[][] Directions)
{
    private static readonly double Root5 = Math.Sqrt(5), Phi = (1 + Root5) / 2;

    public static IReadOnlyList<Solid> All { get; } =
    [
        From("octahedron", Even(1, 0, 0)),
        From("cube", Even(1, 1, 1)),
        From("icosahedron", Even(0, 1, Phi)),
        From("dodecahedron", Even(1, 1, 1), Even(0, 1 / Phi, Phi)),
        From("24-cell", Even(1, 1, 0, 0)),
        From("600-cell", Even(2, 0, 0, 0), Even(1, 1, 1, 1), Even(Phi, 1, 1 / Phi, 0)),
        From(
            "120-cell",
            Even(0, 0, 2, 2), Even(1, 1, 1, Root5), Even(2 - Phi, Phi, Phi, Phi), Even(1 / Phi, 1 / Phi, 1 / Phi, Phi + 1),
            Even(0, 2 - Phi, 1, Phi + 1), Even(0, 1 / Phi, Phi, Root5), Even(1 / Phi, 1, Phi, 2)),
    ];

    /// <summary>The most that quantum mechanics can score, by the formula of Pál and Vértesi.</summary>
    public double QuantumBound => (double)Directions.Length * Directions.Length / Dimension;

    private static Solid From(string name, params IEnumerable<double[]>[] orbits)
    {
        double[][] vertices = [.. orbits.SelectMany(orbit => orbit).SelectMany(WithAllSigns)];
        double radius = Math.Sqrt(vertices[0].Sum(x => x * x));
        double[][] directions =
        [
            .. vertices.Where(vertex => vertex.First(x => x != 0) > 0)
                .Select(vertex => Enumerable.Range(0, 4).Select(k => vertex.ElementAtOrDefault(k) / radius).ToArray())
                .DistinctBy(v => (v[0], v[1], v[2], v[3])),
        ];
        return new Solid(name, vertices[0].Length, directions);
    }

    /// <summary>The even permutations of some coordinates. When two coordinates are equal, these are all the permutations.</summary>
    private static IEnumerable<double[]> Even(params double[] coordinates) =>
        Permutations(coordinates).Where(permutation => permutation.Swaps % 2 == 0).Select(permutation => permutation.Order);

    private static IEnumerable<(double[] Order, int Swaps)> Permutations(double[] values) => values.Length == 0
        ? [([], 0)]
        : from first in Enumerable.Range(0, values.Length)
          from rest in Permutations([.. values[..first], .. values[(first + 1)..]])
          select ((double[])[values[first], .. rest.Order], first + rest.Swaps);

    private static IEnumerable<double[]> WithAllSigns(double[] vertex) =>
        Enumerable.Range(0, 1 << vertex.Length).Select(signs => vertex.Select((x, k) => (signs >> k & 1) == 1 ? -x : x).ToArray());
}
