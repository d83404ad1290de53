using System.Text;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Marks;

/// <summary>Reads lines that are each a string of marks, perhaps after a label.</summary>
internal sealed class BitsReader(InputFile file)
{
    private readonly WordReader _lines = new(file, "");
    private readonly List<int> _comments = [];

    private static ReadOnlySpan<byte> Separators => " \t,;|"u8;

    private int EndOfLabel => _lines.Line.LastIndexOfAny(Separators) + 1;

    private ReadOnlySpan<byte> Marks => _lines.Line[EndOfLabel..].Trim((byte)'"');

    private string Label => Encoding.UTF8.GetString(_lines.Line[..EndOfLabel].TrimEnd(Separators).Trim((byte)'"'));

    public TableDraft Read(TableOptions options)
    {
        bool hasHeader = NextLine() && (options.HasHeader ?? (!MarkRow.IsOne(Marks) && !Marks.ContainsAny("01"u8)));
        string header = hasHeader ? $"header in line {file.LineAt(_lines.Offset)}" : "no header";
        if ((hasHeader && !NextLine()) || _lines.Count == 0)
            throw file.Error("The file has no table in it.");
        int columns = Marks.Length;
        if (columns < 2 && EndOfLabel > 0)
            throw _lines.Error(
                "Expected a string of bits with nothing between them.", Remedy.Format("To read cells", TableFormat.Csv));
        if (file.Text.Length > InputLimits.Entries && MarkRow.CountLines(file) * columns > InputLimits.Entries)
            throw DenseEntries.TooMany(file);

        var entries = new DenseEntries(file);
        List<string> labels = [];
        do
        {
            MarkRow.Add(Marks, Math.Max(1, columns), _lines, entries);
            labels.Add(Label);
        }
        while (NextLine());

        bool hasLabels = labels.Exists(label => label != "");
        string[] facts = ["strings of bits", header, hasLabels ? "with labels" : "no labels", .. file.LeftOut(_comments)];
        return new TableDraft(entries.ToTable([labels.Count, columns]), [hasLabels ? labels : null, null], FirstNumber: 1, facts);
    }

    // A label may begin like a comment, but a comment does not end in bits.
    private bool NextLine()
    {
        while (_lines.NextLine() && _lines[0][0] is (byte)'#' or (byte)'%' && (Marks.Length < 2 || !MarkRow.IsOne(Marks)))
            _comments.Add(_lines.Offset);
        return _lines.Count > 0;
    }
}
