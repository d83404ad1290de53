using System.Text;
using FbpoGen.Scheduling;

namespace FbpoGen.Cli.Output;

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
        AtomicFile.Write(path, write);
    }
}
