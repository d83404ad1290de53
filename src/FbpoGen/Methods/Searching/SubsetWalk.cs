using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>Lists every selection of a few items that their count limits allow. A piece is a subset, written in binary.</summary>
internal sealed class SubsetWalk(GroupLimits limits)
{
    /// <summary>The most items whose subsets a <see cref="long"/> can number.</summary>
    public const int MostItems = 62;

    public long PieceCount => 1L << limits.GroupOf.Length;

    /// <summary>Whether the sink ended the walk over a range of pieces, or the solve is halted.</summary>
    public bool Any(IVertexSink sink, Workspace workspace, long firstPiece, long pieceCount)
    {
        Span<ulong> selection = stackalloc ulong[1];
        for (long piece = firstPiece; piece < firstPiece + pieceCount; piece++)
        {
            workspace.Nodes++;
            workspace.Meter.Spend(300);
            selection[0] = (ulong)piece;
            if (workspace.IsHalted || (limits.Allow(selection) && sink.Exceeds(selection)))
                return true;
        }

        return false;
    }
}
