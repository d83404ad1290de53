namespace FbpoGen.Formats;

/// <summary>A file's content, unpacked, and the means to point at a place in it.</summary>
internal sealed class InputFile
{
    // A file that was packed again for a download has two.
    private const int MostPackings = 2;
    private const int MostLinesNamed = 5;

    private ReadOnlyMemory<byte>? _text;

    public InputFile(string name, ReadOnlyMemory<byte> bytes)
    {
        Name = name;
        for (int packings = 0; Unpacking.Of(bytes.Span) is { } packing; packings++)
        {
            if (packings == MostPackings)
                throw Error("The file is packed over and over.");
            bytes = Unpacking.Unpack(bytes, packing, this);
        }

        Bytes = bytes;
    }

    public string Name { get; }

    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>The content as UTF-8, without a byte-order mark. Offsets refer to this.</summary>
    public ReadOnlyMemory<byte> Text => _text ??= Decode();

    /// <summary>The ending of the name, in lower case, without the dot, and without the ending of a packing.</summary>
    public string Extension => EndingOf(Name) is "gz" or "bz2" or "xz" ? EndingOf(Path.ChangeExtension(Name, null)) : EndingOf(Name);

    /// <summary>Choices made in reading that the user should know of.</summary>
    public List<ReadNote> Notes { get; } = [];

    /// <summary>What the file's long numbers have taken so far.</summary>
    public long LongNumberBytes { get; set; }

    public static InputFile Open(string path)
    {
        if (Directory.Exists(path))
            throw Refusal(path, "This is a folder, not a file.");
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return Read(stream, path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw Refusal(path, "There is no such file.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, error);
        }
    }

    public static InputFile Read(Stream stream, string name)
    {
        try
        {
            // A pipe or a device tells no length, so it must be held to find out. It has a lower limit for that reason.
            long expected = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
            (string kind, long limit) = expected > 0 ? ("file", InputLimits.FileBytes) : ("stream", InputLimits.PipeBytes);
            return StreamContent.Read(stream, expected, limit) is { } bytes
                ? new InputFile(name, bytes)
                : throw Refusal(name, $"The {kind} is over the limit of {limit:N0} bytes.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(name, error);
        }
    }

    /// <summary>Makes some text stand for a binary file, such as a worksheet's rows as lines.</summary>
    public void ReadAs(ReadOnlyMemory<byte> text) => _text = text;

    public ReadException Error(string text, params Remedy[] remedies) => new(NoteAt(null, text, remedies));

    public ReadException Error(string text, Exception cause) => Refusal(Name, text, cause);

    public ReadException ErrorAt(int? offset, string text, params Remedy[] remedies) => new(NoteAt(offset, text, remedies));

    /// <summary>Adds a note on a place, or on the whole file.</summary>
    public void Note(int? offset, string text, params Remedy[] remedies) => Notes.Add(NoteAt(offset, text, remedies));

    /// <summary>
    /// Adds one note on the first of some lines, if there are any, which names the others. The text has no full stop.
    /// </summary>
    public void NoteLines(IEnumerable<int> offsets, string text, params Remedy[] remedies)
    {
        if (offsets.Any() && offsets.Order().ToList() is [int first, .. var others])
            Note(first, others is [] ? $"{text}." : $"{text}. The same goes for {LinesAt(others)}.", remedies);
    }

    public ReadNote NoteAt(int? offset, string text, params Remedy[] remedies) =>
        new(Name, offset is null ? null : LineAt(offset.Value), text, remedies);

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
            throw ErrorAt(offset, Excerpt.Printable(error.Message));
        }
    }

    public int LineAt(int offset)
    {
        ReadOnlySpan<byte> before = Text.Span[..Math.Clamp(offset, 0, Text.Length)];
        return 1 + before.Count((byte)'\n') + before.Count((byte)'\r') - before.Count("\r\n"u8);
    }

    /// <summary>The phrase for a summary that says so of some lines, or none if there are none.</summary>
    public string[] LeftOut(List<int> offsets) => offsets is [] ? [] : [$"{LinesAt(offsets)} left out"];

    // Names the first few of some lines, such as "lines 2, 3 and 9", from a place in each.
    private string LinesAt(List<int> offsets)
    {
        List<string> lines = [.. offsets.Order().Take(MostLinesNamed).Select(offset => $"{LineAt(offset)}")];
        if (offsets.Count > MostLinesNamed)
            lines.Add($"{offsets.Count - MostLinesNamed:N0} more");
        return lines is [string only] ? $"line {only}" : $"lines {string.Join(", ", lines[..^1])} and {lines[^1]}";
    }

    private static string EndingOf(string name) => Path.GetExtension(name).TrimStart('.').ToLowerInvariant();

    private static ReadException Refusal(string name, string text, Exception? cause = null) =>
        new(new ReadNote(name, line: null, text, []), cause);

    private static ReadException Unreadable(string name, Exception cause) =>
        Refusal(name, $"The file cannot be read. {cause.Message}", cause);

    private ReadOnlyMemory<byte> Decode()
    {
        if (ForeignFiles.Describe(Bytes.Span) is { } reason)
            throw Error(reason);
        ReadOnlyMemory<byte> text = TextDecoding.ToUtf8(Bytes).TrimEnd("\0\u001A"u8);
        return text.Span.Contains((byte)0) ? throw Error("This is a binary file, but text is expected.") : text;
    }
}
