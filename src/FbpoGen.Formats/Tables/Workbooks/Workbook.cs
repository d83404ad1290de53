using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace FbpoGen.Formats.Tables.Workbooks;

/// <summary>
/// Turns a sheet of an .xlsx workbook into tab-separated text, a line per row, so that it is read as its CSV would be.
/// </summary>
internal static class Workbook
{
    public static bool Recognizes(InputFile file) =>
        file.Bytes.Span is [(byte)'P', (byte)'K', 3, 4, ..] && file.Bytes.Span.IndexOf("xl/workbook.xml"u8) >= 0;

    /// <summary>Makes a sheet the file's text, and returns the sheet's name.</summary>
    /// <param name="file">The workbook.</param>
    /// <param name="wanted">A name or a number from 1, or null for the first visible sheet that holds anything.</param>
    public static string Load(InputFile file, string? wanted)
    {
        try
        {
            return LoadSheet(file, wanted);
        }
        catch (Exception error) when (error is not (ReadException or OutOfMemoryException))
        {
            // The libraries throw errors of many types at damaged data.
            throw file.Error("The workbook is damaged or cut short.", error);
        }
    }

    private static string LoadSheet(InputFile file, string? wanted)
    {
        using var archive = new ZipArchive(StreamContent.Open(file.Bytes));
        WorkbookParts.Check(archive, file);

        // ExcelDataReader asks for Windows-1252 whatever it reads.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(StreamContent.Open(file.Bytes));
        int chosen = Choose(reader, file, wanted);
        reader.Reset();
        for (int sheet = 0; sheet < chosen; sheet++)
            reader.NextResult();
        if ((long)reader.RowCount * reader.FieldCount > InputLimits.Entries)
            throw DenseEntries.TooMany(file);
        file.ReadAs(TextOf(reader, WorkbookParts.CellsWithoutValues(archive, reader.Name), file));
        return reader.Name;
    }

    private static int Choose(IExcelDataReader reader, InputFile file, string? wanted)
    {
        List<(string Name, bool IsCandidate)> sheets = [];
        do
            sheets.Add((reader.Name, reader.VisibleState == "visible" && reader.FieldCount > 0));
        while (reader.NextResult());

        string names = string.Join(", ", sheets.Take(10).Select(sheet => Excerpt.Quote(sheet.Name)));
        if (wanted is not null)
        {
            int named = sheets.FindIndex(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            if (named >= 0)
                return named;
            if (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= sheets.Count)
                return number - 1;
            throw file.Error($"There is no sheet {Excerpt.Quote(wanted)}. The workbook has {names}.");
        }

        int first = Math.Max(0, sheets.FindIndex(sheet => sheet.IsCandidate));
        if (sheets.Count(sheet => sheet.IsCandidate) > 1)
        {
            var remedy = new Remedy("To read another", nameof(TableOptions.Sheet), null);
            file.Note(null, $"Of the sheets {names}, only {Excerpt.Quote(sheets[first].Name)} is read.", remedy);
        }

        return first;
    }

    private static ReadOnlyMemory<byte> TextOf(IExcelDataReader reader, Dictionary<(int, int), string> unvalued, InputFile file)
    {
        using var text = new MemoryStream();
        for (int row = 0; reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                text.Write(Encoding.UTF8.GetBytes(Cell(unvalued.GetValueOrDefault((row, column)) ?? reader.GetValue(column))));
                text.WriteByte((byte)(column + 1 < reader.FieldCount ? '\t' : '\n'));

                // Many cells can share one long string.
                if (text.Length > InputLimits.PipeBytes)
                    throw WorkbookParts.TooLarge(file);
            }
        }

        return text.GetBuffer().AsMemory(0, (int)text.Length);
    }

    private static string Cell(object? value) => value switch
    {
        null => "",
        string text => text.Contains('"', StringComparison.Ordinal)
            ? $"\"{Excerpt.Printable(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : Excerpt.Printable(text),
        double number => Digits(number),
        bool flag => flag ? "TRUE" : "FALSE",
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    // The shortest decimal that gives the same double is what was typed. A fourth place keeps 1.234 from being taken for 1,234.
    private static string Digits(double number)
    {
        string text = number.ToString(CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] ? text + "0" : text;
    }
}
