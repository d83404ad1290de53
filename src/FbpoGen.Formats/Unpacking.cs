using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace FbpoGen.Formats;

/// <summary>Takes gzip, bzip2 or xz off a file, which is known by its first bytes. Packed files may have been joined.</summary>
internal static class Unpacking
{
    // What is packed tells no length that can be trusted, so it has a pipe's limit.
    private const int Limit = InputLimits.PipeBytes;

    private static ReadOnlySpan<byte> EndMark => "\0The end of the packed file\0"u8;

    /// <summary>The name of the packing, or null.</summary>
    public static string? Of(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x1F, 0x8B, ..] => "gzip",
        [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, 0x41 or 0x72, ..] => "bzip2",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => "xz",
        _ => null,
    };

    public static ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> bytes, string packing, InputFile file)
    {
        ReadOnlyMemory<byte>? content;
        try
        {
            content = packing switch { "gzip" => FromGzip(bytes), "bzip2" => FromBzip2(bytes), _ => FromXz(bytes) };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The decoders throw errors of many types at damaged data.
            throw file.Error($"The {packing} data is damaged or cut short.", error);
        }

        return content ?? throw file.Error($"Unpacked, the file is over the limit of {Limit:N0} bytes. Unpack it first.");
    }

    // GZipStream ends without an error where a file is cut short. So a mark is packed and joined on, and must come out last.
    private static ReadOnlyMemory<byte>? FromGzip(ReadOnlyMemory<byte> bytes)
    {
        using var marked = new MemoryStream(bytes.Length + 256);
        marked.Write(bytes.Span);
        using (var packer = new GZipStream(marked, CompressionMode.Compress, leaveOpen: true))
            packer.Write(EndMark);
        marked.Position = 0;
        using var stream = new GZipStream(marked, CompressionMode.Decompress);
        if (StreamContent.Read(stream, expected: 0, Limit + EndMark.Length) is not { } content)
            return null;
        return content.Span.EndsWith(EndMark) ? content[..^EndMark.Length] : throw new EndOfStreamException();
    }

    private static ReadOnlyMemory<byte>? FromBzip2(ReadOnlyMemory<byte> bytes)
    {
        using var stream = BZip2Stream.Create(
            StreamContent.Open(bytes), SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true);
        return StreamContent.Read(stream, expected: 0, Limit);
    }

    // XZStream stops after one of the joined files. Zeros may stand between them.
    private static ReadOnlyMemory<byte>? FromXz(ReadOnlyMemory<byte> bytes)
    {
        List<ReadOnlyMemory<byte>> pieces = [];
        for (int room = Limit; !bytes.IsEmpty; room -= pieces[^1].Length)
        {
            using MemoryStream packed = StreamContent.Open(bytes);
            using var stream = new XZStream(packed);
            if (StreamContent.Read(stream, expected: 0, room) is not { } piece)
                return null;
            pieces.Add(piece);
            bytes = bytes[(int)packed.Position..].TrimStart((byte)0);
        }

        return StreamContent.Join(pieces);
    }
}
