using FbpoGen.Formats.Tables;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Cli.Output.Plots;

/// <summary>
/// What a plot shows: the first two modes, ordered so that each component is in as few pieces as may be, and thinned out
/// evenly when long. A tensor's other modes are averaged over some of their chosen indices.
/// </summary>
internal sealed class ReorderedTable
{
    private const int MostShown = 300;
    private const int MostLayers = 16;

    private readonly LabeledTable _table;
    private readonly int[][] _shown;

    /// <param name="table">The table.</param>
    /// <param name="choices">The modes of the first component, then those of the second, and so on.</param>
    public ReorderedTable(LabeledTable table, IReadOnlyList<Choice> choices)
    {
        _table = table;
        Choice[][] components = [.. choices.Chunk(table.Table.Shape.Count)];
        _shown = [.. Enumerable.Range(0, 2).Select(mode =>
            Thin([.. Enumerable.Range(0, table.Table.Shape[mode]).OrderBy(k => PlaceOf(components, mode, k))], MostShown))];

        int[][] layers = [[]];
        for (int mode = 2; mode < table.Table.Shape.Count; mode++)
        {
            int[] chosen = [.. Enumerable.Range(0, table.Table.Shape[mode])
                .Where(k => components.Any(component => Bits.Get(component[mode].Chosen, k))).DefaultIfEmpty(0)];
            layers = Thin([.. layers.SelectMany(layer => Thin(chosen, MostLayers).Select(k => (int[])[.. layer, k]))], MostLayers);
        }

        Values = new double[_shown[0].Length, _shown[1].Length];
        foreach ((int i, int row) in _shown[0].Index())
        {
            foreach ((int j, int column) in _shown[1].Index())
                Values[i, j] = layers.Average(layer => table.Table[[row, column, .. layer]] is { } entry
                    ? Math.Clamp(Exact.ToDouble(entry), -1e300, 1e300)
                    : double.NaN);
        }

        // With spins, the product is also +1 where both are −1.
        bool[] sides = choices[0].Block.Domain == Domain.Spin ? [true, false] : [true];
        Outlines = [.. components.Select(component => sides
            .SelectMany(
                side => Runs(component[0], 0, side).SelectMany(rows => Runs(component[1], 1, side).Select(columns => (rows, columns))))
            .ToArray())];
    }

    /// <summary>NaN where an entry is missing.</summary>
    public double[,] Values { get; }

    /// <summary>For each component, its rectangles.</summary>
    public (Range Rows, Range Columns)[][] Outlines { get; }

    public bool IsTensor => _table.Table.Shape.Count > 2;

    public string[] LabelsOf(int mode) => Array.ConvertAll(_shown[mode], k => _table.LabelOf(mode, k));

    public string TitleOf(int mode)
    {
        int size = _table.Table.Shape[mode];
        return _table.Table.Core.NameOf(mode) + (size > MostShown ? $" ({MostShown} of {size:N0} shown)" : "");
    }

    // Neighbours in a Gray code differ in one component. The indices that are in none come last.
    private static int PlaceOf(Choice[][] components, int mode, int index)
    {
        int place = 0;
        foreach (Choice[] component in Enumerable.Reverse(components))
            place = place << 1 | ((place & 1) ^ (Bits.Get(component[mode].Chosen, index) ? 1 : 0));
        return place == 0 ? int.MaxValue : place;
    }

    private static T[] Thin<T>(T[] items, int most) =>
        items.Length <= most ? items : [.. Enumerable.Range(0, most).Select(k => items[(long)k * items.Length / most])];

    private IEnumerable<Range> Runs(Choice choice, int mode, bool side) => Enumerable.Range(0, _shown[mode].Length)
        .Where(place => Bits.Get(choice.Chosen, _shown[mode][place]) == side)
        .Index()
        .GroupBy(next => next.Item - next.Index, next => next.Item)
        .Select(run => run.First()..(run.Last() + 1));
}
