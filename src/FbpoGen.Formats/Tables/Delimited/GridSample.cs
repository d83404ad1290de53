namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>A grid's first rows, and the signs in them that it is a list of some kind and not a table of values.</summary>
internal sealed class GridSample
{
    private const int MostRows = 2_000, MostCells = 20_000;
    private const int HighestLikelyOrder = 8, LongestBitString = 1 << 20;

    // The most of a list's names that may be new, and the least of its pairs.
    private const double NewNames = 0.75, NewPairs = 0.9;

    private readonly Grid _grid;
    private readonly int _width;
    private readonly int[] _rows;
    private readonly bool _isEven;

    public GridSample(Grid grid)
    {
        (_grid, _width) = (grid, grid.UsualLength);
        bool hasHeading = grid.RowCount > 3 && (grid.Length(0) != _width || grid.IsRemark(0));
        int first = hasHeading ? 1 : 0, count = Math.Clamp(MostCells / _width, 3, MostRows);
        _rows = [.. Enumerable.Range(first, Math.Min(grid.RowCount - first, count))];
        _isEven = Array.TrueForAll(_rows, row => grid.Length(row) == _width);
    }

    /// <summary>One column of marks, all equally long, perhaps after labels.</summary>
    public bool HoldsBitStrings()
    {
        if (!_isEven || _width > 2 || _grid[_rows[0], _width - 1].Length > LongestBitString)
            return false;
        string[] texts = TextsIn(_width - 1);
        int length = texts[0].Length;
        bool AreAll(string marks) => texts.All(text => text.Length == length && !text.AsSpan().ContainsAnyExcept(marks));

        // A lone 10 or 11 is more likely a number.
        bool isLongEnough = length > 2 || (length == 2 && texts.Length > 1);
        return isLongEnough && (AreAll("01") || AreAll("Xx."));
    }

    /// <summary>The headings say so, or the first two columns are pairs that differ, of names that come up again.</summary>
    public bool HoldsEdges()
    {
        // pandas and R number the lines under an empty heading.
        int first = _grid[0, 0].Kind.IsFilled() || !_grid.IsRemark(0) ? 0 : 1, width = _width - first;
        if (width is >= 2 and <= 5 && EdgeHeadings.AreAt(_grid, 0, first))
            return true;

        // A few rows of four counts are more often a table than edges with a weight and a time.
        bool hasShape = _isEven && width is >= 2 and <= 4 && _rows.Length >= (width == 4 ? 10 : 3);
        bool startsWithKeys = hasShape && HoldsKeys(first) && HoldsKeys(first + 1);
        if (!startsWithKeys || HoldsOnlyBits() || HoldsCoordinates())
            return false;

        (string[] from, string[] to) = (TextsIn(first), TextsIn(first + 1));
        bool isNamed = _grid[_rows[^1], first].Kind.IsText(), startsRepeat = ShareNew(from) < 1;
        bool hasRowLabels = first == 1 ? !isNamed : isNamed && !startsRepeat && !_grid[_rows[^1], first + 1].Kind.IsText();

        // A long list may have so many names that few are seen twice in the sample.
        bool namesRecur = ShareNew([.. from, .. to]) <= NewNames || (_rows.Length == MostRows && startsRepeat);
        return !hasRowLabels && namesRecur && ShareNew([.. from.Zip(to)]) >= NewPairs;
    }

    /// <summary>Numbered items rise along a line. Named ones show only in lines of different lengths.</summary>
    public bool HoldsTransactions()
    {
        int length = _grid.FilledLength(_rows[0]);
        bool isRagged = Array.Exists(_rows, row => _grid.FilledLength(row) != length);
        bool listsItems = isRagged ? Array.TrueForAll(_rows, HoldsDifferentKeys) : length > 2 && Array.TrueForAll(_rows, Rises);
        return _rows.Length > 1 && listsItems && ShareNew([.. _rows.SelectMany(_grid.FilledCells).Select(_grid.TextOf)]) <= NewNames;
    }

    /// <summary>Each mode's indices start at 0 or 1 and come up again, and no two lines have the same ones.</summary>
    public bool HoldsCoordinates()
    {
        int order = _width - 1;
        bool hasShape = _isEven && order is >= 3 and <= HighestLikelyOrder && _rows.Length >= 4;
        if (!hasShape || !HoldsKeys(order - 1) || HoldsOnlyBits())
            return false;
        long?[][] modes = [.. Enumerable.Range(0, order).Select(NumbersIn)];
        bool AreIndices(long?[] mode) => mode.All(index => index >= 0) && mode.Min() <= 1 && ShareNew(mode) <= NewNames;
        string IndicesOf(int line) => string.Join(' ', modes.Select(mode => mode[line]));
        return modes.All(AreIndices) && ShareNew([.. Enumerable.Range(0, _rows.Length).Select(IndicesOf)]) == 1;
    }

    private static double ShareNew<T>(T[] items) => (double)items.Distinct().Count() / items.Length;

    private string[] TextsIn(int column) => Array.ConvertAll(_rows, row => _grid.TextOf(row, column));

    private long?[] NumbersIn(int column) => Array.ConvertAll(_rows, row => _grid.WholeNumberOf(_grid[row, column]));

    private bool IsKey(Cell cell) => cell.Kind.IsText() || _grid.WholeNumberOf(cell) >= 0;

    private bool HoldsKeys(int column) => Array.TrueForAll(_rows, row => IsKey(_grid[row, column]));

    private bool HoldsDifferentKeys(int row) =>
        _grid.FilledCells(row).All(IsKey) && ShareNew([.. _grid.FilledCells(row).Select(_grid.TextOf)]) == 1;

    private bool HoldsOnlyBits() => _rows.SelectMany(_grid.FilledCells).All(cell => _grid.WholeNumberOf(cell) is 0 or 1);

    private bool Rises(int row)
    {
        long last = -1;
        for (int column = 0, end = _grid.FilledLength(row); column < end; column++)
        {
            if (_grid.WholeNumberOf(_grid[row, column]) is not { } item || item <= last)
                return false;
            last = item;
        }

        return true;
    }
}
