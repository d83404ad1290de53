using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Arrangements;

/// <summary>
/// A central hyperplane arrangement, which may be degenerate in any way. It is immutable, so threads can share it.
/// </summary>
internal sealed class Arrangement
{
    /// <summary>Up to this rank, an arrangement may be of any size.</summary>
    public const int AnySizeRank = 24;

    private const double MostEntries = 1 << 20;

    /// <param name="coordinates">Entry i of normal k is <c>coordinates[i][k]</c>.</param>
    public Arrangement(IReadOnlyList<IntegerVector> coordinates)
    {
        Count = coordinates.Count == 0 ? 0 : coordinates[0].Length;
        Normals = new Tableau(coordinates, Count);

        // This cannot be stopped, and a pivot costs as much as there are rows. The first few normals usually have full rank.
        long rows = 16;
        do
        {
            rows *= 16;
            (FirstBasis, Columns) = rows < Count
                ? FindBasis(new Tableau(coordinates, (int)rows), (int)rows, coordinates.Count)
                : FindBasis(Normals, Count, coordinates.Count);
        }
        while (rows < Count && Rank < coordinates.Count);
        Pieces = new PieceNumbering(Count, Rank);
    }

    /// <summary>The number of normals.</summary>
    public int Count { get; }

    public int Rank => FirstBasis.Length;

    /// <summary>The normals that are independent of all earlier ones, in rising order.</summary>
    public int[] FirstBasis { get; }

    /// <summary>
    /// As many coordinates as the rank, which determine the others. The first is not zero in the first basic normal.
    /// </summary>
    public int[] Columns { get; }

    public Tableau Normals { get; }

    public PieceNumbering Pieces { get; }

    /// <summary>
    /// The cells fall into this many pieces, numbered from 0. Some pieces may be empty. Opposite cells need not share one.
    /// </summary>
    public long PieceCount => Pieces.Count;

    /// <summary>
    /// Whether a walk is worth starting. It holds a tableau for each unit of rank before it reaches its first cell, and rank r
    /// has at least 2ʳ cells.
    /// </summary>
    public static bool CanWalk(double normals, int dimension)
    {
        double rank = Math.Min(normals, dimension);
        return rank <= AnySizeRank || normals * dimension * rank <= MostEntries;
    }

    /// <summary>
    /// Visits each cell of a range of pieces once, always in the same order. One long range is cheaper than many short ones.
    /// </summary>
    /// <param name="visitor">Receives the cells. A copy of it does, and is written back at the end.</param>
    /// <param name="half">Whether to visit only the cells on which the first non-zero normal is positive.</param>
    /// <param name="firstPiece">The first piece to visit.</param>
    /// <param name="pieceCount">How many pieces to visit.</param>
    /// <returns>False if the visitor ended the visit.</returns>
    public bool Visit<TKernel, TVisitor>(ref TVisitor visitor, bool half, long firstPiece, long pieceCount)
        where TKernel : struct, IArrangementKernel
        where TVisitor : struct, ICellVisitor
    {
        var host = new WalkHost<TKernel, TVisitor>(visitor);
        if (pieceCount > 0 && firstPiece < Pieces.Count)
            new BasisWalk(this, host, half, firstPiece, firstPiece + Math.Min(pieceCount, Pieces.Count - firstPiece)).Run();
        visitor = host.Visitor;
        return !host.IsStopped;
    }

    private static (int[] Rows, int[] Columns) FindBasis(Tableau tableau, int count, int width)
    {
        var host = new WalkHost();
        List<int> rows = [], columns = [], free = [.. Enumerable.Range(0, width)];
        for (int row = 0; row < count && free.Count > 0; row++)
        {
            int column = tableau.PivotColumn(row, CollectionsMarshal.AsSpan(free));
            if (column < 0)
                continue;
            rows.Add(row);
            columns.Add(column);
            free.Remove(column);
            if (free.Count > 0)
                (tableau = new Tableau(tableau, host)).Pivot(row, column);
        }

        return ([.. rows], [.. columns]);
    }
}
