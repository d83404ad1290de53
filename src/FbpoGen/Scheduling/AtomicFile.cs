namespace FbpoGen.Scheduling;

/// <summary>Writes a file beside its place and then renames it, so that no reader, and no crash, leaves half of it.</summary>
internal static class AtomicFile
{
    private const int MostLinks = 40;

    /// <summary>Whether writing to one path would replace the file at the other.</summary>
    public static bool IsSame(string first, string second) => string.Equals(
        Resolve(first), Resolve(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <exception cref="IOException">The file cannot be written. What it held before is intact.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        string target = Resolve(path);
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".fbpo-{Path.GetRandomFileName()}");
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

    // The full path, through the symbolic links of the file and of its folders.
    private static string Resolve(string path, int links = 0)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } given)
            return full;
        string folder = Resolve(given, links), file = Path.Join(folder, Path.GetFileName(full));
        return new FileInfo(file).LinkTarget is not { } target ? file
            : links < MostLinks ? Resolve(Path.Combine(folder, target), links + 1)
            : throw new IOException($"{file}: The symbolic links go round in a circle.");
    }
}
