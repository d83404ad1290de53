namespace FbpoGen.Scheduling;

/// <summary>Writes a file beside its place and then renames it, so that no reader, and no crash, leaves half of it.</summary>
internal static class AtomicFile
{
    private const int MostLinks = 40;

    // The pauses double, and add up to about 1.3 s.
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(640);

    /// <summary>Whether writing to one path would replace the file at the other.</summary>
    public static bool IsSame(string first, string second) => string.Equals(
        Resolve(first), Resolve(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <param name="path">The file to make or replace.</param>
    /// <param name="write">Writes its contents.</param>
    /// <param name="pause">Waits before a blocked rename is tried again. The default sleeps.</param>
    /// <exception cref="IOException">The file cannot be written. What it held before is intact.</exception>
    public static void Write(string path, Action<Stream> write, Action<TimeSpan>? pause = null)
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
            Rename(temporary, target, pause ?? Thread.Sleep);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new IOException(
                $"{path}: The file cannot be written. {error.Message.Replace(temporary, path, StringComparison.Ordinal)}", error);
        }
        finally
        {
            Discard(temporary);
        }
    }

    // The last is how .NET reports a file that outgrows the limit of its file system or its process.
    private static bool IsRefusal(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    // On Windows and its shares, a virus scanner, an indexer or a reader that has either file open blocks the rename for a moment.
    // The error is often the same as for a lasting refusal, so each is tried again.
    private static void Rename(string temporary, string target, Action<TimeSpan> pause)
    {
        for (TimeSpan wait = FirstPause; ; wait *= 2)
        {
            try
            {
                File.Move(temporary, target, overwrite: true);
                return;
            }
            catch (Exception error) when (IsRefusal(error) && wait <= LongestPause && File.Exists(temporary))
            {
                pause(wait);
            }
        }
    }

    private static void Discard(string temporary)
    {
        try
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // The write has failed already, and its error is the one that the user needs.
        }
    }

    // The full path, through the symbolic links of the file and of its folders.
    private static string Resolve(string path, int links = 0)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } given)
            return full;
        string folder = Resolve(given, links), file = Path.Join(folder, Path.GetFileName(full));
        if (new FileInfo(file).LinkTarget is not { } target)
            return file;
        if (links >= MostLinks)
            throw new IOException($"{file}: The symbolic links go round in a circle.");
        return Resolve(Path.Combine(folder, target), links + 1);
    }
}
