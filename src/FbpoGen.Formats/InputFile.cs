using FbpoGen.Formats.Text;

namespace FbpoGen.Formats;

/// <summary>A file's content, and the means to point at a place in it.</summary>
internal sealed class InputFile(string name, ReadOnlyMemory<byte> bytes)
{
    public const string StandardInput = "-";

    private const int LargestPiece = 16 << 20;

    private ReadOnlyMemory<byte>? _text;

    public string Name { get; } = name;

    public ReadOnlySpan<byte> Bytes => bytes.Span;

    /// <summary>The content as UTF-8, without a byte-order mark. Offsets refer to this.</summary>
    public ReadOnlyMemory<byte> Text => _text ??= Decode();

    /// <summary>The ending of the name, in lower case and without the dot.</summary>
    public string Extension => Path.GetExtension(Name).TrimStart('.').ToLowerInvariant();

    /// <summary>Choices made in reading that the user should know of.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What the file's long numbers have taken so far. See <see cref="LongNumbers"/>.</summary>
    public long LongNumberBytes { get; set; }

    public static InputFile Open(string path, Func<Stream> standardInput)
    {
        string name = path == StandardInput ? "standard input" : path;
        if (Directory.Exists(path))
            throw new InputException($"{name}: This is a folder, not a file.");
        try
        {
            using Stream stream = path == StandardInput
                ? standardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return new InputFile(name, ReadAll(stream, name));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{name}: There is no such file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{name}: The file cannot be read. {error.Message}");
        }
    }

    public InputException Error(string message) => new($"{Name}: {message}");

    public InputException ErrorAt(int offset, string message) => new($"{Name}, line {LineAt(offset)}: {message}");

    /// <summary>
    /// Runs a step whose arguments come from the given place, or from the whole file, so that its refusal points there.
    /// </summary>
    public T Checked<T>(int? offset, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ArgumentException error)
        {
            string message = InputException.Printable(error.Message);
            throw offset is null ? Error(message) : ErrorAt(offset.Value, message);
        }
    }

    public int LineAt(int offset)
    {
        ReadOnlySpan<byte> before = Text.Span[..Math.Clamp(offset, 0, Text.Length)];
        return 1 + before.Count((byte)'\n') + before.Count((byte)'\r') - before.Count("\r\n"u8);
    }

    private ReadOnlyMemory<byte> Decode()
    {
        ReadOnlyMemory<byte> text = Bytes switch
        {
            [0x1F, 0x8B, ..] => throw Error("The file is compressed. Unpack it, or pipe it in through zcat."),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw Error("This is a workbook or an archive. Save the table as CSV, or unpack it."),
            _ => TextDecoding.ToUtf8(bytes).TrimEnd("\0\u001A"u8),
        };
        return text.Span.Contains((byte)0) ? throw Error("This is a binary file, but text is expected.") : text;
    }

    private static ReadOnlyMemory<byte> ReadAll(Stream stream, string name)
    {
        // A pipe or a device tells no length, so it must be held to find out. It has a lower limit for that reason.
        long expected = stream.CanSeek ? stream.Length : 0, limit = expected > 0 ? InputLimits.FileBytes : InputLimits.PipeBytes;
        List<ReadOnlyMemory<byte>> pieces = [];
        long total = 0;
        for (long room = expected + 4096; ; room = Math.Min(total, LargestPiece))
        {
            if (Math.Max(total, expected) > limit)
                throw new InputException($"{name}: The {(expected > 0 ? "file" : "stream")} is over the limit of {limit:N0} bytes.");
            byte[] piece = GC.AllocateUninitializedArray<byte>((int)room);
            pieces.Add(piece.AsMemory(0, stream.ReadAtLeast(piece, piece.Length, throwOnEndOfStream: false)));
            total += pieces[^1].Length;
            if (pieces[^1].Length < room && total <= limit)
                return pieces is [var only] ? only : Join(pieces, (int)total);
        }
    }

    private static byte[] Join(List<ReadOnlyMemory<byte>> pieces, int length)
    {
        byte[] whole = GC.AllocateUninitializedArray<byte>(length);
        for (int k = 0, at = 0; k < pieces.Count; at += pieces[k++].Length)
            pieces[k].CopyTo(whole.AsMemory(at));
        return whole;
    }
}
