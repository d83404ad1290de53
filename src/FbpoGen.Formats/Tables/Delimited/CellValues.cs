using System.Text;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>The values of the cells in some rows and columns of a grid, under one decimal mark.</summary>
internal sealed class CellValues
{
    private readonly InputFile _file;
    private readonly Grid _grid;
    private readonly EmptyCells? _empty;
    private readonly char _mark;

    public CellValues(InputFile file, Grid grid, TableOptions options, int[] rows, int[] columns)
    {
        (_file, _grid, _empty) = (file, grid, options.Empty);
        _mark = options.DecimalMark ?? FindDecimalMark(rows, columns);
    }

    /// <summary>The two things that an empty cell can mean.</summary>
    public static Remedy[] EmptyRemedies =>
    [
        new("If empty means missing", nameof(TableOptions.Empty), EmptyCells.Missing),
        new("If it means 0", nameof(TableOptions.Empty), EmptyCells.Zero),
    ];

    /// <summary>Null for a missing entry. The cell must not hold text.</summary>
    public Number? Of(Cell cell) => cell.Kind switch
    {
        CellKind.Missing => null,
        CellKind.Empty when _empty == EmptyCells.Missing => null,
        CellKind.Empty or CellKind.False => new Number(0),
        CellKind.True => new Number(1),
        _ => NumberOf(cell),
    };

    private Number NumberOf(Cell cell)
    {
        if (CellText.IsOverlong(_grid.BytesOf(cell)))
            return Number.Parse(_grid.BytesOf(cell), _file, cell.Start);
        if (CellText.TryParsePlain(_grid.BytesOf(cell), _mark, out Number number))
            return number;
        string text = _grid.TextOf(cell);
        return CellText.Plain(text, _mark) is { } plain
            ? Number.Parse(Encoding.UTF8.GetBytes(plain), _file, cell.Start)
            : throw _file.ErrorAt(
                cell.Start,
                $"{Excerpt.Quote(text)} is not a number when the decimal mark is '{_mark}'. One mark must serve the whole table.",
                Mark("If it is the other one", _mark == '.' ? ',' : '.'));
    }

    private static Remedy Mark(string purpose, char mark) => new(purpose, nameof(TableOptions.DecimalMark), mark);

    // The first number that only one mark can read decides. Failing that, 1.234 is a fraction unless semicolons suggest otherwise.
    private char FindDecimalMark(int[] rows, int[] columns)
    {
        Cell? doubtful = null;
        foreach (int row in rows)
        {
            foreach (int column in columns)
            {
                Cell cell = _grid[row, column];
                if (cell.Kind is CellKind.PointNumber or CellKind.CommaNumber)
                    return cell.Kind == CellKind.PointNumber ? '.' : ',';
                if (cell.Kind == CellKind.EitherNumber && (_grid.Separator == ';' || _grid.BytesOf(cell).Contains((byte)',')))
                    doubtful ??= cell;
            }
        }

        return doubtful is not { } first ? '.' : throw _file.ErrorAt(
            first.Start,
            $"{Excerpt.Quote(_grid.BytesOf(first))} could be a fraction or a number of thousands.",
            Mark("If the decimal mark is a point", '.'),
            Mark("If it is a comma", ','));
    }
}
