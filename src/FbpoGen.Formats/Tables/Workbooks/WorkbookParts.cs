using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace FbpoGen.Formats.Tables.Workbooks;

/// <summary>
/// What ExcelDataReader does not tell of a workbook: its unpacked size, and the cells that it wrongly gives as empty.
/// </summary>
internal static class WorkbookParts
{
    /// <summary>A part never unpacks to more than the length that it states.</summary>
    public static void Check(ZipArchive archive, InputFile file)
    {
        if (archive.Entries.Sum(part => (double)part.Length) > InputLimits.PipeBytes)
            throw TooLarge(file);
    }

    public static ReadException TooLarge(InputFile file) =>
        file.Error($"Unpacked, the workbook is over the limit of {InputLimits.PipeBytes:N0} bytes. Save the table as CSV.");

    /// <summary>
    /// By row and column from 0, a text for each cell that holds an error, or a formula that was saved without its result.
    /// </summary>
    public static Dictionary<(int, int), string> CellsWithoutValues(ZipArchive archive, string sheet)
    {
        Dictionary<(int, int), string> cells = [];
        using XmlReader xml = Open(archive, PartOf(archive, sheet));
        (int row, int column) = (-1, -1);
        (string? type, bool hasFormula, bool isInValue) = (null, false, false);
        while (xml.Read() && xml is not { NodeType: XmlNodeType.EndElement, LocalName: "sheetData" })
        {
            if (xml.NodeType == XmlNodeType.Text && isInValue && type == "e")
                cells[(row, column)] = xml.Value;
            else if (xml.NodeType == XmlNodeType.Text && isInValue && hasFormula)
                cells.Remove((row, column));
            isInValue = xml is { NodeType: XmlNodeType.Element, LocalName: "v", IsEmptyElement: false };
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    (row, column) = (xml.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) - 1 : row + 1, -1);
                    break;
                case "c":
                    (column, type, hasFormula) = (ColumnOf(xml.GetAttribute("r")) ?? column + 1, xml.GetAttribute("t"), false);
                    break;

                // A formula's text may rightly be empty.
                case "f" when type != "str":
                    (cells[(row, column)], hasFormula) = ("a formula that was saved without its result", true);
                    break;
            }
        }

        return cells;
    }

    private static int? ColumnOf(string? reference) =>
        reference?.TakeWhile(char.IsAsciiLetter).Aggregate(0, (number, letter) => 26 * number + letter % 32) - 1;

    private static string PartOf(ZipArchive archive, string sheet)
    {
        XElement entry = Find(archive, "xl/workbook.xml", "sheet", "name", sheet);
        string id = entry.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        string target = Find(archive, "xl/_rels/workbook.xml.rels", "Relationship", "Id", id).Attribute("Target")!.Value;
        return target.StartsWith('/') ? target[1..] : $"xl/{target}";
    }

    private static XElement Find(ZipArchive archive, string part, string element, string attribute, string value)
    {
        using XmlReader xml = Open(archive, part);
        return XDocument.Load(xml).Descendants().First(
            next => next.Name.LocalName == element && next.Attribute(attribute)?.Value == value);
    }

    private static XmlReader Open(ZipArchive archive, string part) => XmlReader.Create(
        archive.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)).Open(),
        new XmlReaderSettings { CloseInput = true });
}
