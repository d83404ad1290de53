using System.Runtime.CompilerServices;

namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Finds a file's separator, by a score for how well each cuts up the first lines.</summary>
internal static class Separators
{
    private const int SampleCells = 5_000;
    private const int SampleBytes = 1 << 20;

    // The score for splitting lines at all.
    private const double Splits = 0.02;

    // Of two that do equally well, the earlier is taken.
    private const string Candidates = "\t;|, ";

    /// <summary>Takes the separator that turns the largest share of cells into values.</summary>
    public static Grid Split(InputFile file, char? given) => Split(file, given, ShareOfValues);

    public static Grid Split(InputFile file, char? given, Func<Grid, double> score)
    {
        // Excel names the separator in a first line of its own.
        (char? named, int start) = file.Text.Span switch
        {
            [(byte)'s', (byte)'e', (byte)'p', (byte)'=', var mark, (byte)'\r' or (byte)'\n', ..] => ((char?)mark, 5),
            _ => (null, 0),
        };
        ReadOnlyMemory<byte> sample = file.Text[..Math.Min(file.Text.Length, SampleBytes)];
        char separator = given ?? named ?? Candidates.MaxBy(candidate => score(new Grid(sample, start, candidate, SampleCells)));
        if (file.Text.Length > InputLimits.Entries && CountCells(file.Text.Span, (byte)separator) > InputLimits.Entries)
            throw DenseEntries.TooMany(file);
        var grid = new Grid(file.Text, start, separator);
        if (grid.OpenQuote is { } offset)
            throw file.ErrorAt(offset, "A quotation mark opens here and never closes.");
        return grid.RowCount > 0 ? grid
            : throw file.Error(grid.Comments is [] ? "The file has no table in it." : "The file has no table in it, only comments.");
    }

    // Quotation marks and comments are not heeded, so this may be too many.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long CountCells(ReadOnlySpan<byte> text, byte separator)
    {
        if (separator != ' ')
            return (long)text.Count(separator) + text.Count((byte)'\n') + text.Count((byte)'\r') - text.Count("\r\n"u8);
        long words = 0;
        for (int at = 0; at < text.Length; at++)
            words += text[at] > ' ' && (at == 0 || text[at - 1] <= ' ') ? 1 : 0;
        return words;
    }

    private static double ShareOfValues(Grid sample)
    {
        // Only the later half of the rows counts, since titles and headers are not values under any separator.
        int[] rows = [.. Enumerable.Range(0, sample.RowCount).Skip(sample.RowCount / 2)];
        if (rows.Any(row => sample.Length(row) > 1))
            return Splits + rows.Sum(row => (double)sample.Count(row, kind => !kind.IsText())) / rows.Sum(sample.Length);

        // A single column is read by spaces, and only if nothing splits it as well: 1,5 is two numbers.
        int numbers = rows.Count(row => sample[row, 0].Kind is CellKind.Number or CellKind.PointNumber);
        return sample.Separator == ' ' ? Splits / 2 + (double)numbers / Math.Max(1, rows.Length) : 0;
    }
}
