using System.IO.Compression;
using System.Text;
using FbpoGen.Formats;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Tests;

/// <summary>Binary files for the readers' tests, and a table in a form that a test can spell out.</summary>
internal static class Samples
{
    /// <summary>What the packed samples hold.</summary>
    public const string Chsh = "1,1\n1,-1\n";

    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>The bzip2 and xz samples come from Python's modules.</summary>
    public static byte[] Packed(string ending) => ending switch
    {
        "gz" => Gzip(Encoding.UTF8.GetBytes(Chsh)),
        "bz2" => Convert.FromBase64String("QlpoOTFBWSZTWZgLQYgAAARYAAAQAAYgACAAISGgzTRDCnF3JFOFCQmAtBiA"),
        _ => Convert.FromBase64String("/Td6WFoAAATm1rRGAgAhAQwAAACPmEGcAQAIMSwxCjEsLTEKAAAAADddD/aHk4ywAAEhCWwYxdUftvN9AQAAAAAEWVo="),
    };

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
            packer.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Npy(string type, bool isFortran, string shape, byte[] data)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': ({shape}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    /// <summary>A workbook with the sheets S1, S2 and so on. Bars part their rows, and commas their cells.</summary>
    public static byte[] Workbook(params string[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            string list = Each(k => $"<sheet name='S{k}' sheetId='{k}' r:id='r{k}'/>");
            string targets = Each(k => $"<Relationship Id='r{k}' Type='{Relations}/worksheet' Target='worksheets/{k}.xml'/>");
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{targets}</Relationships>");
            foreach ((int k, string sheet) in sheets.Index())
            {
                string rows = string.Concat(sheet.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(Row));
                Add($"xl/worksheets/{k + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The labels of each mode and then the entries, with bars between the lists.</summary>
    public static string Describe(string name, byte[] bytes, TableOptions? options = null)
    {
        TableFile file = TableFile.Read(new MemoryStream(bytes), name, options);
        var dense = file.Table.ToDense();
        return string.Join('|', file.Table.Shape
            .Select((size, mode) => string.Join(' ', Enumerable.Range(0, size).Select(k => file.LabelOf(mode, k))))
            .Append(string.Join(' ', dense.Entries.Select((entry, p) => dense.Missing?.SignAt(p) > 0 ? "?" : Exact.Format(entry)))));
    }

    public static string Describe(string name, string text, TableOptions? options = null) =>
        Describe(name, Encoding.UTF8.GetBytes(text), options);

    private static string Row(string text, int row)
    {
        IEnumerable<string> cells = text.Split(',').Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{row + 1}"));
        return $"<row r='{row + 1}'>{string.Concat(cells)}</row>";
    }

    // A formula's result follows a colon.
    private static string Cell(string text, string place) => text switch
    {
        "" => "",
        ['=', ..] when text.Split(':') is [string formula, string result] =>
            $"<c r='{place}'><f>{formula[1..]}</f><v>{result}</v></c>",
        ['=', .. var formula] => $"<c r='{place}'><f>{formula}</f><v/></c>",
        ['#', ..] => $"<c r='{place}' t='e'><v>{text}</v></c>",
        ['-' or (>= '0' and <= '9'), ..] => $"<c r='{place}'><v>{text}</v></c>",
        _ => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>",
    };
}
