namespace FbpoGen.Formats;

/// <summary>Takes a stream into memory, up to a limit.</summary>
internal static class StreamContent
{
    private const int LargestPiece = 16 << 20;

    /// <summary>Null when the stream is over the limit.</summary>
    /// <param name="stream">The stream, which is read from where it stands.</param>
    /// <param name="expected">Its length, or 0 when that is not known.</param>
    /// <param name="limit">The most bytes that it may have.</param>
    public static ReadOnlyMemory<byte>? Read(Stream stream, long expected, long limit)
    {
        List<ReadOnlyMemory<byte>> pieces = [];
        long total = 0;
        for (long room = expected + 4096; Math.Max(total, expected) <= limit; room = Math.Min(total, LargestPiece))
        {
            byte[] piece = GC.AllocateUninitializedArray<byte>((int)room);
            pieces.Add(piece.AsMemory(0, stream.ReadAtLeast(piece, piece.Length, throwOnEndOfStream: false)));
            total += pieces[^1].Length;
            if (pieces[^1].Length < room && total <= limit)
                return Join(pieces);
        }

        return null;
    }

    public static ReadOnlyMemory<byte> Join(List<ReadOnlyMemory<byte>> pieces)
    {
        if (pieces is [var only])
            return only;
        byte[] whole = GC.AllocateUninitializedArray<byte>(pieces.Sum(piece => piece.Length));
        for (int k = 0, at = 0; k < pieces.Count; at += pieces[k++].Length)
            pieces[k].CopyTo(whole.AsMemory(at));
        return whole;
    }

    public static MemoryStream Open(ReadOnlyMemory<byte> bytes) =>
        System.Runtime.InteropServices.MemoryMarshal.TryGetArray(bytes, out ArraySegment<byte> segment)
            ? new MemoryStream(segment.Array!, segment.Offset, segment.Count, writable: false)
            : new MemoryStream(bytes.ToArray(), writable: false);
}
