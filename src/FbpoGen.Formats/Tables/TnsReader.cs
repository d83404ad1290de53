using FbpoGen.Formats.Text;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables;

/// <summary>
/// Reads the tensors of FROSTT and of the Tensor Toolbox. A sparse one has the indices and then the value on each line. Indices
/// count from 1, unless any is 0.
/// </summary>
internal static class TnsReader
{
    private const string Comments = "#%";

    public static bool Recognizes(InputFile file) => file.Text.Span.StartsWith("sptensor"u8) && ToolboxKind(file) is not null;

    public static TableDraft Read(InputFile file)
    {
        var lines = new WordReader(file, Comments);
        if (ToolboxKind(file) is { } kind)
            return ReadToolbox(file, lines, kind);
        if (!HasShapeHeader(file))
            return ReadEntries(file, lines, stated: null, announced: null);
        lines.NextLine();
        long? announced = lines.Count == 2 ? lines.Whole(1, 0, long.MaxValue, "number of entries") : null;
        lines.NextLine();
        return ReadEntries(file, lines, Sizes(lines), announced);
    }

    // The Toolbox begins with the kind of object, and then the order, each alone on its line.
    private static string? ToolboxKind(InputFile file)
    {
        var lines = new WordReader(file, Comments);
        string kind = lines.NextLine() && lines.Count == 1 ? lines.Lowercase(0) : "";
        return kind is "sptensor" or "tensor" or "ktensor" or "matrix" && lines.NextLine() && lines.Count == 1 ? kind : null;
    }

    private static TableDraft ReadToolbox(InputFile file, WordReader lines, string kind)
    {
        lines.NextLine();
        if (kind is "ktensor" or "matrix")
            throw lines.Error($"Of the Tensor Toolbox's files, a 'tensor' and an 'sptensor' are read, but not a '{kind}'.");
        lines.NextLine();
        int order = (int)lines.Whole(0, 1, InputLimits.Modes, "number of modes", "the limit of ");
        lines.NextLine();
        lines.Expect(order, $"{order} sizes");
        int[] shape = Sizes(lines);
        if (kind == "tensor")
            return ReadDense(file, lines, shape);

        lines.NextLine();
        lines.Expect(1, "the number of entries");
        var entries = new EntryList(file, order);
        foreach (long _ in lines.Announced(lines.Whole(0, 0, long.MaxValue, "number of entries")))
            AddEntry(lines, entries);
        return Finish(file, entries, shape);
    }

    // The first index changes fastest.
    private static TableDraft ReadDense(InputFile file, WordReader lines, int[] shape)
    {
        if (TableData.CountOf(shape) > InputLimits.Entries)
            throw lines.Error($"The shape {TableData.Describe(shape)} is over the limit of {InputLimits.Entries:N0} entries.");
        var values = new DenseEntries(file);
        foreach (long _ in lines.Announced((long)TableData.CountOf(shape)))
        {
            lines.Expect(1, "one value");
            values.Add(lines.Entry(0));
        }

        DenseTable reversed = values.ToTable([.. Enumerable.Reverse(shape)]);
        return TableDraft.Numbered(reversed.WithModes([.. Enumerable.Range(0, shape.Length).Reverse()]), 1, "a dense tensor");
    }

    private static TableDraft ReadEntries(InputFile file, WordReader lines, int[]? stated, long? announced)
    {
        if (!lines.NextLine() || lines.Count - 1 is < 1 or > InputLimits.Modes)
            throw lines.Error($"Expected a line of indices, up to the limit of {InputLimits.Modes}, and then a value.");
        var entries = new EntryList(file, lines.Count - 1);
        do
            AddEntry(lines, entries);
        while (lines.NextLine());

        if (announced is not null && announced != entries.Values.Count)
            file.Note(null, $"The header announces {announced:N0} entries, but the file has {entries.Values.Count:N0}.");
        return Finish(file, entries, stated);
    }

    private static void AddEntry(WordReader lines, EntryList entries)
    {
        Span<int> index = stackalloc int[entries.Indices.Length];
        if (lines.Count != index.Length + 1)
            throw lines.Unexpected($"{index.Length} indices and a value");
        for (int mode = 0; mode < index.Length; mode++)
            index[mode] = lines.Size(mode, 0, "index");
        entries.Add(index, lines.Entry(index.Length));
    }

    private static TableDraft Finish(InputFile file, EntryList entries, int[]? stated)
    {
        entries.FirstNumber = entries.Indices.Any(mode => mode.Contains(0)) ? 0 : 1;
        foreach (List<int> mode in entries.Indices)
        {
            for (int entry = 0; entry < mode.Count; entry++)
                mode[entry] -= entries.FirstNumber;
        }

        int[] needed = Array.ConvertAll(entries.Indices, mode => mode.DefaultIfEmpty(0).Max() + 1);
        entries.Shape = stated ?? needed;
        return needed.Where((size, mode) => size > entries.Shape[mode]).Any()
            ? throw file.Error("An index is beyond the size in the header.")
            : entries.ToTable($"a sparse tensor, numbered from {entries.FirstNumber}");
    }

    private static int[] Sizes(WordReader lines) => [.. Enumerable.Range(0, lines.Count).Select(mode => lines.Size(mode, 1, "size"))];

    // Some tools begin with the order, perhaps the number of entries, and then a line of sizes.
    private static bool HasShapeHeader(InputFile file)
    {
        var lines = new WordReader(file, Comments);
        int WordsInNextLine() => lines.NextLine() ? lines.Count : -1;
        int firstLength = WordsInNextLine();
        if (firstLength is not (1 or 2) || !int.TryParse(lines[0], out int order))
            return false;

        // An entry has an index for each mode, and a value. A first line of that length is an entry itself.
        int entryLength = order + 1;
        if (order is < 1 or > InputLimits.Modes || firstLength == entryLength)
            return false;
        if (WordsInNextLine() != order)
            return false;
        return WordsInNextLine() == entryLength;
    }
}
