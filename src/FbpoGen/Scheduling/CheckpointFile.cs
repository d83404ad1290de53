using System.Security.Cryptography;

namespace FbpoGen.Scheduling;

/// <summary>Where one part of a solve stands.</summary>
/// <param name="Part">The part's number.</param>
/// <param name="Layout">The fingerprint of its engine's layout.</param>
/// <param name="Best">The best candidate for the real problem.</param>
/// <param name="Stage">The latest stage. A part that is complete keeps its last one, with no open tasks.</param>
internal sealed record SavedPart(int Part, byte[] Layout, Candidate Best, Stage Stage);

/// <summary>One solve in a file. A job of several solves, such as a cut norm, gives each its own slot.</summary>
internal sealed record SavedSolve(int Slot, byte[] Fingerprint, SavedPart[] Parts);

/// <summary>The format of a checkpoint: a signature, a version, the build, the solves, and the SHA-256 hash of all that.</summary>
internal static class CheckpointFile
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Signature => "fbpo checkpoint\n"u8;

    public static void Write(string path, IReadOnlyCollection<SavedSolve> solves)
    {
        byte[] bytes = Wire.ToBytes(writer =>
        {
            writer.Write(Signature);
            writer.Write(Version);
            writer.Write(Wire.Build);
            writer.WriteList(solves, WriteSolve);
        });
        AtomicFile.Write(path, stream => stream.Write([.. bytes, .. SHA256.HashData(bytes)]));
    }

    /// <summary>The solves in a file, or none if there is no file.</summary>
    /// <exception cref="CheckpointException">The file is not a sound checkpoint of this build.</exception>
    public static SavedSolve[] Read(string path)
    {
        if (!Path.Exists(path))
            return [];
        byte[] bytes = ReadSigned(path), body = bytes[..^SHA256.HashSizeInBytes];
        if (!SHA256.HashData(body).AsSpan().SequenceEqual(bytes.AsSpan(body.Length)))
            throw new CheckpointException(path, "The checkpoint is damaged: its checksum is wrong.");
        try
        {
            return Wire.FromBytes(body[Signature.Length..], reader =>
            {
                if (reader.ReadInt32() is not Version and int version)
                    throw new CheckpointException(
                        path, $"The checkpoint has format {version}, and this version reads format {Version}.");
                return reader.ReadString() is var build && build == Wire.Build
                    ? reader.ReadList(ReadSolve)
                    : throw new CheckpointException(
                        path, $"The checkpoint is from FbpoGen {build}, and only that version can resume it.");
            });
        }
        catch (Exception error) when (error is InvalidDataException or IOException or FormatException)
        {
            throw new CheckpointException(path, "The checkpoint is damaged: its contents cannot be read.");
        }
    }

    private static byte[] ReadSigned(string path)
    {
        // A folder, a device or a pipe has no length, so it is never opened, and never replaced.
        var file = new FileInfo(path);
        FileSystemInfo target = file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
        if (target is not FileInfo { Exists: true, Length: > 0 and <= int.MaxValue })
            throw new CheckpointException(path, "This is not a checkpoint.");
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            return !bytes.AsSpan().StartsWith(Signature) ? throw new CheckpointException(path, "This is not a checkpoint.")
                : bytes.Length < Signature.Length + SHA256.HashSizeInBytes
                    ? throw new CheckpointException(path, "The checkpoint is damaged: it is cut short.")
                : bytes;
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{path}: The file cannot be read. {error.Message}", error);
        }
    }

    private static void WriteSolve(BinaryWriter writer, SavedSolve solve)
    {
        writer.WriteLong(solve.Slot);
        writer.WriteBlob(solve.Fingerprint);
        writer.WriteList(solve.Parts, (to, part) =>
        {
            to.WriteLong(part.Part);
            to.WriteBlob(part.Layout);
            to.WriteCandidate(part.Best);
            to.WriteStage(part.Stage);
        });
    }

    private static SavedSolve ReadSolve(BinaryReader reader) => new(
        reader.ReadUpTo(int.MaxValue),
        reader.ReadBlob(),
        reader.ReadList(from =>
            new SavedPart(from.ReadUpTo(int.MaxValue), from.ReadBlob(), from.ReadCandidate(), from.ReadStage())));
}
