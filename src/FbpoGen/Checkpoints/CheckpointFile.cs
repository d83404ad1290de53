using System.Security.Cryptography;
using FbpoGen.Scheduling;

namespace FbpoGen.Checkpoints;

/// <summary>
/// The format of a checkpoint: a signature, a version, the solves, and the SHA-256 hash of all that. Every later release must
/// read each version whole, so a change to the format or to the meaning of a task needs a new one.
/// </summary>
internal static class CheckpointFile
{
    private const int Version = 2;

    private static ReadOnlySpan<byte> Signature => "fbpo checkpoint\n"u8;

    public static void Write(string path, IReadOnlyCollection<SavedSolve> solves)
    {
        byte[] bytes = Wire.ToBytes(writer =>
        {
            writer.Write(Signature);
            writer.Write(Version);
            writer.WriteList(solves, Format2.WriteSolve);
        });
        AtomicFile.Write(path, stream => stream.Write([.. bytes, .. SHA256.HashData(bytes)]));
    }

    /// <summary>The solves in a file, or none if there is no file.</summary>
    /// <exception cref="CheckpointException">The file is not a sound checkpoint, or is from a later release.</exception>
    public static SavedSolve[] Read(string path)
    {
        if (!Path.Exists(path))
            return [];
        byte[] body = ReadBody(path);
        try
        {
            return Wire.FromBytes(body, reader => reader.ReadInt32() switch
            {
                1 => reader.ReadList(Format1.ReadSolve),
                2 => reader.ReadList(Format2.ReadSolve),
                int other => throw new CheckpointException(path, $"The checkpoint has format {other}, which needs a later FbpoGen."),
            });
        }
        catch (Exception error) when (Wire.IsBadData(error))
        {
            throw new CheckpointException(path, "The checkpoint is damaged: its contents cannot be read.");
        }
    }

    // The signature is tested first, so that a large file of another kind is never held.
    private static byte[] ReadBody(string path)
    {
        // A folder, a device or a pipe has no length, so it is never opened, and never replaced.
        var file = new FileInfo(path);
        if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file)
            is not FileInfo { Exists: true, Length: > 0 and < 2_000_000_000 })
            throw NotACheckpoint();
        try
        {
            using FileStream stream = File.OpenRead(path);
            byte[] start = new byte[Signature.Length], checksum = new byte[SHA256.HashSizeInBytes];
            if (stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length || !Signature.SequenceEqual(start))
                throw NotACheckpoint();
            if (stream.Length < start.Length + checksum.Length)
                throw new CheckpointException(path, "The checkpoint is damaged: it is cut short.");

            byte[] body = new byte[stream.Length - start.Length - checksum.Length];
            stream.ReadExactly(body);
            stream.ReadExactly(checksum);
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            hash.AppendData(start);
            hash.AppendData(body);
            return hash.GetHashAndReset().AsSpan().SequenceEqual(checksum)
                ? body
                : throw new CheckpointException(path, "The checkpoint is damaged: its checksum is wrong.");
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{path}: The file cannot be read. {error.Message}", error);
        }

        CheckpointException NotACheckpoint() => new(path, "This is not a checkpoint.");
    }
}
