namespace FbpoGen.Scheduling;

/// <summary>Writes a file beside its place and then renames it, so that no reader, and no crash, leaves half of it.</summary>
internal static class AtomicFile
{
    /// <exception cref="IOException">The file cannot be written. What it held before is intact.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        string target = new FileInfo(path).LinkTarget is null
            ? path
            : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
        string temporary = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(target))!, $".fbpo-{Path.GetRandomFileName()}");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"{path}: The file cannot be written. {error.Message.Replace(temporary, path, StringComparison.Ordinal)}", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
