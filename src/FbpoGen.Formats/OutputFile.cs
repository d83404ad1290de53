using System.Text;

namespace FbpoGen.Formats;

/// <summary>Writes a file beside its place and then renames it, so that no reader sees half of it.</summary>
internal static class OutputFile
{
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Refuses a path that cannot work, before a long solve rather than after it.</summary>
    public static void CheckPlace(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException($"'{path}' cannot be written, because it is not the name of a file.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new InputException($"{path}: The file cannot be written, because its folder does not exist.");
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, Utf8, 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static void Write(string path, Action<Stream> write)
    {
        CheckPlace(path);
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
