using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Tests.Applications;

/// <summary>A small random table in plain arrays, for brute force that shares nothing with the reductions.</summary>
internal sealed class SmallTable
{
    private static readonly int[][] Shapes = [[4, 5], [6, 3], [1, 4], [3, 3, 3], [2, 4, 2], [2, 2, 2, 2], [5]];

    public SmallTable(int seed, int[]? shape = null, bool hasMissing = false)
    {
        var random = new Random(seed);
        Shape = shape ?? Shapes[seed % Shapes.Length];
        Cells = Shape.Aggregate(new int[][] { [] }, (cells, size) =>
            [.. cells.SelectMany(cell => Enumerable.Range(0, size).Select(k => (int[])[.. cell, k]))]);
        if (seed % 3 == 2 && !hasMissing)
        {
            int[][,] factors = [.. Shape.Select(size => new int[size, 2])];
            foreach (int[,] factor in factors)
            {
                for (int p = 0; p < factor.Length; p++)
                    factor[p / 2, p % 2] = random.Next(-1, 3);
            }

            Entries =
                [.. Cells.Select(cell => (long?)Enumerable.Range(0, 2)
                    .Sum(r => cell.Select((k, mode) => factors[mode][k, r]).Aggregate(2, (a, b) => a * b)))];
            Table = Table.FromFactors([.. factors.Select(Table.From)]);
            return;
        }

        Entries = [.. Cells.Select(_ => hasMissing && random.Next(5) == 0
            ? null
            : random.Next(3) == 0 ? 0 : seed % 2 == 0 ? 2 : (long?)random.Next(-5, 8))];
        Table = seed % 3 == 0 || hasMissing
            ? Table.FromDense(Shape, Weights.From(Entries.Select(entry => new Rational(entry ?? 9, 2))),
                Enumerable.Range(0, Cells.Length).Where(p => Entries[p] is null))
            : Table.FromSparse(Shape, Cells.Zip(Entries, (cell, entry) => (cell, Value: new Rational(entry!.Value, 2)))
            .Where(next => !next.Value.IsZero));
    }

    public int[] Shape { get; }

    public int[][] Cells { get; }

    /// <summary>Twice the entries, which are halves.</summary>
    public long?[] Entries { get; }

    public Table Table { get; }

    /// <summary>Every way to choose indices, as a bit mask per mode.</summary>
    public IEnumerable<int[]> Choices => Shape.Aggregate(
        (IEnumerable<int[]>)[[]], (choices, size) =>
            choices.SelectMany(masks => Enumerable.Range(0, 1 << size).Select(mask => (int[])[.. masks, mask])));

    public static int[] MasksOf(IEnumerable<IEnumerable<int>> indices) => [.. indices.Select(mode => mode.Sum(k => 1 << k))];

    public int Outside(int[] masks, int position) => Cells[position].Where((k, mode) => (masks[mode] >> k & 1) == 0).Count();

    public IEnumerable<long> Inside(int[] masks) => Entries.Where((_, p) => Outside(masks, p) == 0).Select(entry => entry!.Value);
}
