using FbpoGen.Formats.Tables.Delimited;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables.Lists;

/// <summary>Reads a table of 0s and 1s with a row per line, which lists the columns that are 1 by name or number.</summary>
internal static class TransactionReader
{
    public static TableDraft Read(InputFile file, TableOptions options)
    {
        var lines = new ListLines(file, options.Separator, Score);
        Grid grid = lines.Grid;
        string header = options.HasHeader == true ? lines.TakeFirst("header") : "no header";
        int firstItem = options.HasRowLabels == true ? 1 : 0;
        if (options.HasHeader is null)
            lines.NoteLikelyHeader(firstItem, most: int.MaxValue);
        if (options.HasRowLabels is null && lines.Count > 2 && grid.StartOfRun(lines.Rows.Select(row => grid[row, 0])) is { } start)
            file.Note(
                null, $"The first column counts up from {start}, and is read as items.", Remedy.Labels("If it holds labels", true));

        var names = new Names(file);
        List<int>[] baskets = [.. lines.Rows.Select(row => ItemsOf(grid, row, firstItem).Select(names.Add).ToList())];
        if (names.Count == 0)
            throw file.Error("The transactions have no items.");
        (int[] columnOf, IReadOnlyList<string> labels) = names.Arrange();
        var entries = new EntryList(file, order: 2) { Shape = [baskets.Length, labels.Count] };
        for (int row = 0; row < baskets.Length; row++)
        {
            foreach (int column in baskets[row].Select(id => columnOf[id]).Distinct())
                entries.Add([row, column], new Number(1));
        }

        if (baskets.Sum(basket => basket.Count) - entries.Values.Count is > 0 and int repeats)
            file.Note(null, $"An item counts once in a transaction. The file has {Excerpt.Count(repeats, "repeat")}.");
        string[]? rowLabels = firstItem == 0 ? null : [.. lines.Rows.Select(row => grid.TextOf(row, 0))];
        string[] facts = ["transactions", header, rowLabels is null ? "no labels" : "labels in column 1", .. lines.LeftOut()];
        return entries.ToTable(facts) with { Labels = [rowLabels, labels] };
    }

    // Names have spaces, so any other separator that splits a line comes first. Against numbers, one in a title does not.
    private static double Score(Grid sample)
    {
        int[] later = ListLines.LaterRows(sample);
        bool splitsLater = later.Any(row => sample.Length(row) > 1);
        if (sample.Separator == ' ')
            return splitsLater && later.All(row => sample.Count(row, CellKinds.IsText) == 0) ? 3 : 1;
        if (splitsLater)
            return 4;
        bool splitsAnyLine = Enumerable.Range(0, sample.RowCount).Any(row => sample.Length(row) > 1);
        return splitsAnyLine ? 2 : 0;
    }

    private static IEnumerable<string> ItemsOf(Grid grid, int row, int first) =>
        grid.FilledCells(row).Skip(first).Where(cell => cell.Kind.IsFilled()).Select(grid.TextOf);
}
