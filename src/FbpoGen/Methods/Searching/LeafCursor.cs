using System.Runtime.InteropServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Searching;

/// <summary>Where an unfinished leaf stands.</summary>
/// <param name="Fingerprint">
/// That of the open items in their order, which gives the rest its meaning. A machine that rounds otherwise may find other items
/// open, and starts the leaf again.
/// </param>
internal abstract record LeafCursor(long Fingerprint)
{
    /// <summary>Null if the path is not a cursor's.</summary>
    public static LeafCursor? Read(long[] path)
    {
        if (path is [long fingerprint, long piece and >= 0])
            return new AtPiece(fingerprint, piece);
        if (path is not [_, >= 0, >= 0 and <= int.MaxValue - 64, ..])
            return null;
        ulong[] choices = MemoryMarshal.Cast<long, ulong>(path.AsSpan(3)).ToArray();
        return Bits.Fit(choices, (int)path[2]) ? new AtBranch(path[0], path[1], (int)path[2], choices) : null;
    }

    public abstract long[] ToPath();

    /// <summary>Branching has given up, and the cells are listed up to this piece.</summary>
    public sealed record AtPiece(long Fingerprint, long Piece) : LeafCursor(Fingerprint)
    {
        public override long[] ToPath() => [Fingerprint, Piece];
    }

    /// <summary>The next branch has fixed the first so many open items, and chosen those whose bit is set.</summary>
    public sealed record AtBranch(long Fingerprint, long BranchesLeft, int Depth, ulong[] Choices) : LeafCursor(Fingerprint)
    {
        public override long[] ToPath() => [Fingerprint, BranchesLeft, Depth, .. MemoryMarshal.Cast<ulong, long>(Choices)];
    }
}
