using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables;

/// <summary>
/// Reads FROSTT's sparse tensors: the indices and then the value, on each line. Indices count from 1, unless any is 0.
/// </summary>
internal static class TnsReader
{
    private const string Comments = "#%";

    public static EntryList Read(InputFile file)
    {
        var lines = new WordReader(file, Comments);
        int[]? stated = HasShapeHeader(file) && lines.NextLine() && lines.NextLine()
            ? [.. Enumerable.Range(0, lines.Count).Select(mode => lines.Size(mode, 1, "size"))]
            : null;
        if (!lines.NextLine() || lines.Count - 1 is < 1 or > InputLimits.Modes)
            throw lines.Error($"Expected a line of indices, up to the limit of {InputLimits.Modes}, and then a value.");

        var entries = new EntryList(file);
        int[] index = new int[lines.Count - 1], largest = new int[index.Length];
        string expected = $"{index.Length} indices and a value";
        do
        {
            lines.Expect(index.Length + 1, expected);
            for (int mode = 0; mode < index.Length; mode++)
                largest[mode] = Math.Max(largest[mode], index[mode] = lines.Size(mode, 0, "index"));
            entries.Add(index, lines.Entry(index.Length));
        }
        while (lines.NextLine());

        entries.FirstNumber = entries.Indices.Contains(0) ? 0 : 1;
        for (int k = 0; k < entries.Indices.Count; k++)
            entries.Indices[k] -= entries.FirstNumber;
        int[] needed = Array.ConvertAll(largest, last => last + 1 - entries.FirstNumber);
        entries.Shape = stated ?? needed;
        return needed.Where((size, mode) => size > entries.Shape[mode]).Any()
            ? throw file.Error("An index is beyond the size in the header.")
            : entries;
    }

    // Some tools begin with the order, perhaps the number of entries, and then a line of sizes.
    private static bool HasShapeHeader(InputFile file)
    {
        var lines = new WordReader(file, Comments);
        return lines.NextLine() && lines.Count <= 2 && int.TryParse(lines[0], out int order)
            && order <= InputLimits.Modes && lines.Count != order + 1
            && lines.NextLine() && lines.Count == order && lines.NextLine() && lines.Count == order + 1;
    }
}
