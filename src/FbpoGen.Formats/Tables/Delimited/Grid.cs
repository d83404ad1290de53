using System.Text;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Delimited text, cut into rows of cells that point into it. Rows with nothing in them are left out.</summary>
internal sealed class Grid
{
    private const int SampleRows = 100;

    private readonly ReadOnlyMemory<byte> _text;
    private readonly List<Cell> _cells = [];
    private readonly List<int> _rowStarts = [0];

    /// <param name="text">The file's text.</param>
    /// <param name="start">Where the table begins in it.</param>
    /// <param name="separator">A space stands for any run of spaces and tabs.</param>
    /// <param name="mostCells">No row is begun once there are this many cells.</param>
    /// <param name="isRow">Whether the line at an offset is a row, though it begins like a comment.</param>
    public Grid(ReadOnlyMemory<byte> text, int start, char separator, int mostCells = int.MaxValue, Predicate<int>? isRow = null)
    {
        (_text, Start, Separator) = (text, start, separator);
        ReadOnlySpan<byte> span = text.Span;
        int at = start;
        while (at < span.Length && _cells.Count < mostCells)
        {
            int first = _cells.Count;
            bool isMarked = span[at..] is [(byte)'#' or (byte)'%', (byte)' ' or (byte)'#' or (byte)'%', ..];
            bool isComment = isMarked && isRow?.Invoke(at) != true;
            if (isComment)
                Comments.Add(at);
            for (bool more = true; more && _cells.Count <= mostCells; at++)
            {
                at = isComment ? EndOfCell(span, at, (byte)'\n') : ReadCell(span, at);
                more = at < span.Length && span[at] is not ((byte)'\n' or (byte)'\r');
            }

            EndRow(first);
        }
    }

    public int Start { get; }

    /// <summary>Where each line starts that was taken for a comment.</summary>
    public List<int> Comments { get; } = [];

    /// <summary>Where each line starts that has separators and nothing else.</summary>
    public List<int> EmptyRows { get; } = [];

    /// <summary>The length that most of the first rows with values have. There must be a row.</summary>
    public int UsualLength => Enumerable.Range(0, Math.Min(RowCount, SampleRows))
        .GroupBy(Length).MaxBy(rows => (rows.Count(row => !IsRemark(row)), rows.Key))!.Key;

    public char Separator { get; }

    /// <summary>Where a quotation mark opens that never closes, if any does.</summary>
    public int? OpenQuote { get; private set; }

    public int RowCount => _rowStarts.Count - 1;

    /// <summary>Past the row's end, an empty cell.</summary>
    public Cell this[int row, int column] =>
        column < Length(row) ? _cells[_rowStarts[row] + column] : new Cell(_cells[_rowStarts[row]].Start, 0, CellKind.Empty);

    public int Length(int row) => _rowStarts[row + 1] - _rowStarts[row];

    public int Count(int row, Func<CellKind, bool> matches, int from = 0)
    {
        int count = 0;
        for (int cell = _rowStarts[row] + from; cell < _rowStarts[row + 1]; cell++)
            count += matches(_cells[cell].Kind) ? 1 : 0;
        return count;
    }

    /// <summary>Whether most of what a row holds is text.</summary>
    public bool IsRemark(int row) => Count(row, CellKinds.IsText) * 2 > Count(row, CellKinds.IsFilled);

    /// <summary>The length of a row without the empty cells at its end.</summary>
    public int FilledLength(int row)
    {
        int length = Length(row);
        while (!this[row, length - 1].Kind.IsFilled())
            length--;
        return length;
    }

    /// <summary>A row's cells up to its last filled one.</summary>
    public IEnumerable<Cell> FilledCells(int row) => Enumerable.Range(0, FilledLength(row)).Select(column => this[row, column]);

    public int OffsetOf(int row) => this[row, 0].Start;

    public ReadOnlySpan<byte> BytesOf(Cell cell) => _text.Span.Slice(cell.Start, cell.Length);

    public string TextOf(int row, int column) => TextOf(this[row, column]);

    public string TextOf(Cell cell) => CellText.Unquote(Encoding.UTF8.GetString(BytesOf(cell)));

    /// <summary>The number in a cell, if it is whole and fits in a machine word.</summary>
    public long? WholeNumberOf(Cell cell) =>
        cell.Kind.IsNumber() && CellText.TryParsePlain(BytesOf(cell), '.', out Number number) ? number.AsWhole() : null;

    /// <summary>The first of some cells' numbers if they count up by one, and otherwise null.</summary>
    public long? StartOfRun(IEnumerable<Cell> cells)
    {
        long? start = null;
        long count = 0;
        foreach (Cell cell in cells)
        {
            if (WholeNumberOf(cell) is not { } number)
                return null;
            start ??= number;
            if (number != start + count)
                return null;
            count++;
        }

        return start;
    }

    private static int EndOfCell(ReadOnlySpan<byte> text, int at, byte separator)
    {
        // Where spaces separate the cells, tabs do too.
        byte otherSeparator = separator == ' ' ? (byte)'\t' : separator;
        for (; at < text.Length; at++)
        {
            byte next = text[at];
            if (next == separator || next == otherSeparator || next is (byte)'\n' or (byte)'\r')
                break;
        }

        return at;
    }

    private void EndRow(int first)
    {
        if (_cells.FindIndex(first, cell => cell.Kind is not (CellKind.Empty or CellKind.Rule)) >= 0)
        {
            _rowStarts.Add(_cells.Count);
            return;
        }

        if (_cells.Count - first > 1 && _cells.FindIndex(first, cell => cell.Kind == CellKind.Rule) < 0)
            EmptyRows.Add(_cells[first].Start);
        _cells.RemoveRange(first, _cells.Count - first);
    }

    private int ReadCell(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && Separator != '\t')))
            at++;
        int start = at;
        while (at < text.Length && text[at] == '"' && OpenQuote is null)
        {
            int length = text[(at + 1)..].IndexOf((byte)'"');
            OpenQuote = length < 0 ? start : null;
            at += length + 2;
        }

        at = EndOfCell(text, at, (byte)Separator);
        ReadOnlySpan<byte> content = text[start..at].TrimEnd(" \t"u8);
        if (content.Length > 0 || Separator != ' ')
            _cells.Add(new Cell(start, content.Length, CellText.Classify(content)));
        return at;
    }
}

internal readonly record struct Cell(int Start, int Length, CellKind Kind);
