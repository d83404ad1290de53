using FbpoGen.Formats.Tables.Delimited;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>Reads a table with an entry per line: its row and its column, by name or number, and perhaps its weight.</summary>
internal sealed class EdgeTableReader
{
    private readonly InputFile _file;
    private readonly EdgeLayout _layout;
    private readonly Grid _grid;
    private readonly int[] _rows;
    private readonly NetworkHeader? _network;

    // One for each end of an edge. They are the same object where both ends are vertices of one graph.
    private readonly Names[] _names;

    private EdgeTableReader(InputFile file, TableOptions options, bool isGraph)
    {
        (_file, _network, _layout) = (file, NetworkHeader.Of(file), new EdgeLayout(file, options));
        (_grid, _rows) = (_layout.Lines.Grid, [.. _layout.Lines.Rows]);
        if (isGraph && _network?.IsBipartite == true)
            throw file.Error("The file numbers the two sides of a bipartite graph apart, so it holds a table and not a graph.");
        if (_network?.Edges is { } announced && announced != _rows.Length)
            file.Note(null, $"A comment announces {announced:N0} edges, but the file has {_rows.Length:N0}.");
        var rows = new Names(file);
        _names = [rows, isGraph || _network?.IsBipartite == false || _layout.Sizes is [_] ? rows : new Names(file)];
    }

    /// <param name="file">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="isGraph">Whether the two columns name the same things, whatever the file says.</param>
    public static TableDraft Read(InputFile file, TableOptions options, bool isGraph) =>
        new EdgeTableReader(file, options, isGraph).Read(options, mirrors: !isGraph);

    private TableDraft Read(TableOptions options, bool mirrors)
    {
        (int From, int To)[] ids = Array.ConvertAll(_rows, row => (IdAt(row, 0), IdAt(row, 1)));
        int first = _names.Any(names => names.Numbers?.Contains(0) == true) ? 0 : 1;
        Mode rows = Arrange(0, first, options);
        Mode[] modes = [rows, _names[0] == _names[1] && _layout.Sizes is not [_, _] ? rows : Arrange(1, first, options)];
        (int Row, int Column)[] edges = Array.ConvertAll(ids, edge => (modes[0].IndexOf[edge.From], modes[1].IndexOf[edge.To]));

        var weights = new EdgeWeights(_file, _grid, options, _rows, _layout.FirstColumn + 2);
        var entries = new EntryList(_file, order: 2) { Shape = [modes[0].Size, modes[1].Size], FirstNumber = first };
        mirrors &= _network?.IsUndirected == true;
        HashSet<(int, int)> listed = mirrors ? [.. edges] : [], seen = [];
        int repeats = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            (int row, int column) = edges[edge];
            bool isRepeat = false;
            if (!weights.ArePresent)
                isRepeat = !seen.Add((row, column));
            if (isRepeat)
            {
                repeats++;
                continue;
            }

            entries.Add([row, column], weights.Of(_rows[edge]));
            if (mirrors && !listed.Contains((column, row)))
                entries.Add([column, row], weights.Of(_rows[edge]));
        }

        if (repeats > 0)
            _file.Note(null, $"An edge without a weight counts once. The file has {Excerpt.Count(repeats, "repeat")}.");
        return entries.ToTable([.. Facts(weights, mirrors)]) with { Labels = [modes[0].Labels, modes[1].Labels] };
    }

    private int IdAt(int row, int end) => _grid[row, _layout.FirstColumn + end] is { Kind: not CellKind.Empty } cell
        ? _names[end].Add(_grid.TextOf(cell))
        : throw _file.ErrorAt(_grid.OffsetOf(row), "Expected the two ends of an edge, but one is empty or lacking.");

    // With a line of sizes, a number is a position. Without one, only what occurs has an index.
    private Mode Arrange(int end, int first, TableOptions options)
    {
        Names names = _names[end];
        long? stated = _layout.Sizes?[end == 0 ? 0 : ^1];
        if (stated > InputLimits.Variables)
            throw _file.Error($"The size {stated:N0} is over the limit of {InputLimits.Variables:N0} indices.");
        bool isBeyond = names.Numbers is null ? names.Count > stated : names.Numbers.Max() - first >= stated;
        if (isBeyond)
            throw _file.Error($"The edges go beyond the size {stated:N0} that the first line states.");
        if (stated is { } size && names.Numbers is { } numbers)
            return new Mode([.. numbers.Select(number => (int)number - first)], null, (int)size);

        // Marginals are the first row and column, even where those have no entry.
        (int[] indexOf, IReadOnlyList<string> labels) = names.Arrange(options.MayOmitCorner ? first : null);
        return new Mode(indexOf, labels, labels.Count);
    }

    private IEnumerable<string> Facts(EdgeWeights weights, bool mirrors)
    {
        int first = _layout.FirstColumn + 1;
        yield return $"{(mirrors ? "edges, taken both ways," : "edges")} in columns {first} and {first + 1}";
        yield return weights.ArePresent ? $"weights in column {first + 2}" : "no weights";
        if (_rows.Any(row => _grid.FilledLength(row) > weights.ColumnsUsed))
            yield return "later columns left out";
        yield return _layout.Opening;
        foreach (string lines in _layout.Lines.LeftOut())
            yield return lines;
    }

    private sealed record Mode(int[] IndexOf, IReadOnlyList<string>? Labels, int Size);
}
