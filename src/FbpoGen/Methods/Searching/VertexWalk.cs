using System.Numerics;
using FbpoGen.Arrangements;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

internal interface IVertexSink
{
    /// <summary>Tries a selection of the walk's items. True ends the walk.</summary>
    bool Exceeds(ReadOnlySpan<ulong> selection);
}

/// <summary>
/// Lists, exactly, selections among which every direction finds a best one: one for each cell of an arrangement. Under count limits
/// many cells share a selection, so a few items can have fewer subsets than cells, and then the subsets are listed.
/// </summary>
internal sealed class VertexWalk
{
    // The first run of pieces is to have about this many cells. Starting a run costs as much as several of them.
    private const double FirstCells = 256;

    private readonly Arrangement _arrangement;
    private readonly RankingWalls? _ranking;
    private readonly SubsetWalk? _subsets;
    private readonly int _walls;
    private readonly int _lastSign;
    private readonly bool _isHalved;
    private readonly long _firstRun;

    /// <param name="coordinates">The items, one vector per coordinate.</param>
    /// <param name="limits">Their count limits.</param>
    /// <param name="lastSign">Unless 0, only directions whose last coordinate has this sign matter.</param>
    /// <param name="isSymmetric">Whether only one of each two opposite directions matters.</param>
    public VertexWalk(IReadOnlyList<IntegerVector> coordinates, GroupLimits? limits, int lastSign, bool isSymmetric)
    {
        _ranking = limits is null ? null : new RankingWalls(coordinates, limits);
        IReadOnlyList<IntegerVector> normals = _ranking?.Normals ?? coordinates;
        (_walls, _lastSign, _isHalved) = (normals[0].Length, lastSign, lastSign != 0 || isSymmetric);

        // One more wall, across the last axis, tells which of two opposite cells is on the side that matters.
        IntegerVector WithAxis(IntegerVector vector, int i) =>
            IntegerVector.Own(
                Enumerable.Range(0, _walls).Select(k => vector[k]).Append(i == normals.Count - 1 ? lastSign : BigInteger.Zero)
                    .ToArray());
        _arrangement = new Arrangement(lastSign == 0 ? normals : [.. normals.Select(WithAxis)]);

        int items = coordinates[0].Length;
        double cells = _ranking?.MostCells(_arrangement.Rank) ?? CellCounts.Central(_walls, _arrangement.Rank);
        if (_ranking is not null && items <= SubsetWalk.MostItems && 1L << items < cells)
            (_subsets, cells) = (new SubsetWalk(limits!), 1L << items);
        _firstRun = (long)Math.Max(1, Math.Min(1, FirstCells / cells) * PieceCount);
    }

    public long PieceCount => _subsets?.PieceCount ?? _arrangement.PieceCount;

    /// <summary>
    /// Walks the pieces from <paramref name="first"/> up to <paramref name="end"/>, in runs that double in length, until the work is
    /// past <paramref name="pauseAt"/>.
    /// </summary>
    /// <returns>Whether the sink ended the walk or the solve is halted, and the first piece that is not done.</returns>
    public (bool IsEnded, long Next) Run<TKernel>(IVertexSink sink, Workspace workspace, long first, long end, long pauseAt)
        where TKernel : struct, IArrangementKernel
    {
        long run = pauseAt == long.MaxValue ? end - first : Math.Min(_firstRun, end - first);
        while (first < end && workspace.Work <= pauseAt)
        {
            if (Any<TKernel>(sink, workspace, first, run))
                return (true, first);
            first += run;
            run = Math.Min(2 * run, end - first);
        }

        return (false, first);
    }

    private bool Any<TKernel>(IVertexSink sink, Workspace workspace, long firstPiece, long pieceCount)
        where TKernel : struct, IArrangementKernel
    {
        if (_subsets is not null)
            return _subsets.Any(sink, workspace, firstPiece, pieceCount);
        var visitor = new Visitor(this, sink, workspace);
        workspace.Meter.Spend(2000 + 20L * _walls);
        return !_arrangement.Visit<TKernel, Visitor>(ref visitor, _isHalved, firstPiece, pieceCount);
    }

    private readonly struct Visitor(VertexWalk walk, IVertexSink sink, Workspace workspace) : ICellVisitor
    {
        private readonly ulong[] _signs = Bits.Empty(walk._walls);
        private readonly RankingWalls.Reader? _reader = walk._ranking?.CreateReader();

        public bool KeepGoing()
        {
            workspace.Meter.Poll();
            return !workspace.IsHalted;
        }

        public bool Visit(ReadOnlySpan<ulong> positive)
        {
            workspace.Nodes++;
            workspace.Meter.Spend(300 + (_reader is null ? _signs.Length : 2L * walk._walls));
            ulong flip = walk._lastSign != 0 && !Bits.Get(positive, walk._walls) ? ulong.MaxValue : 0;
            for (int word = 0; word < _signs.Length; word++)
                _signs[word] = (positive[word] ^ flip) & ulong.MaxValue >> Math.Max(0, 64 * (word + 1) - walk._walls);
            if (workspace.IsHalted)
                return false;
            return _reader is null
                ? !sink.Exceeds(_signs)
                : _reader.NewSelection(_signs) is not { } selection || !sink.Exceeds(selection);
        }
    }
}
