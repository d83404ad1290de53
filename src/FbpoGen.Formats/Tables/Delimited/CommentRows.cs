using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Tells the rows whose label begins like a comment, as "% change" does, from the comments.</summary>
internal sealed class CommentRows
{
    private const int SampleRows = 100;

    private readonly Grid _grid;
    private readonly int _width;
    private readonly bool _hasLabels;

    // Where the last row above the first values starts, if any does. That is a header or a title, and no row of values is above it.
    private readonly int? _heading;

    private CommentRows(Grid grid, bool? hasLabels)
    {
        (_grid, _width) = (grid, grid.UsualLength);
        int[] body = [.. Enumerable.Range(0, Math.Min(grid.RowCount, SampleRows)).Where(row => grid.Count(row, IsValue, from: 1) > 0)];
        _hasLabels = _width > 1 && (hasLabels ?? 2 * body.Count(row => grid[row, 0].Kind.IsText()) >= body.Length);
        _heading = body is [0, ..] ? null : grid.OffsetOf(body is [] ? 0 : body[0] - 1);
    }

    private enum Verdict
    {
        Comment,
        Doubtful,
        Row,
    }

    /// <summary>The grid with those rows put back. Each line that could be either gets a note.</summary>
    public static Grid Restore(Grid grid, InputFile file, bool? hasLabels)
    {
        if (grid.Comments is [])
            return grid;
        var judge = new CommentRows(grid, hasLabels);
        Grid Split(int start) =>
            new(file.Text[..(start + Lines.At(file.Text.Span, start).Length)], start, grid.Separator, isRow: _ => true);
        ILookup<Verdict, int> lines = grid.Comments.ToLookup(start => judge.Judge(Split(start)));
        HashSet<int> rows = [.. lines[Verdict.Row]];
        file.NoteLines(lines[Verdict.Doubtful], "This is left out as a comment. If it is a row, put its first cell in quotes");
        Remedy remedy = Remedy.Rows("To leave rows out", null);
        file.NoteLines(rows, "This begins like a comment, but has a label and values, and is read as a row", remedy);
        return rows.Count == 0 ? grid : new Grid(file.Text, grid.Start, grid.Separator, isRow: rows.Contains);
    }

    private static bool IsValue(CellKind kind) => kind.IsFilled() && !kind.IsText();

    private Verdict Judge(Grid line)
    {
        if (line.RowCount == 0 || line.OpenQuote is not null || line.Count(0, IsValue, from: 1) == 0)
            return Verdict.Comment;
        int length = line.Length(0);
        int values = Enumerable.Range(1, length - 1).Reverse().TakeWhile(column => !line[0, column].Kind.IsText()).Count();

        // Between spaces a label of several words is several cells, so nothing is sure.
        if (_grid.Separator == ' ')
        {
            bool fits = _hasLabels ? values >= _width - 1 : values == _width && length == values + 1;
            return fits ? Verdict.Doubtful : Verdict.Comment;
        }

        // A row of marks may end early.
        if (length != _width && (length > _width || line.Count(0, kind => kind == CellKind.True) == 0))
            return Verdict.Comment;
        bool isAboveHeader = line.OffsetOf(0) < _heading;

        // Before all rows, one number is likely a fact about the table, and a run of them a header.
        bool mayBeOpening = line.OffsetOf(0) < _grid.OffsetOf(0)
            && (length == 2 || line.StartOfRun(Enumerable.Range(1, length - 1).Select(column => line[0, column])) is not null);
        return _hasLabels && values == length - 1 && !isAboveHeader && !mayBeOpening ? Verdict.Row : Verdict.Doubtful;
    }
}
