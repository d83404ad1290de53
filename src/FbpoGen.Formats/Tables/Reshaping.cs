using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables;

/// <summary>The options that act on a table of any format once it is read.</summary>
internal static class Reshaping
{
    public static TableDraft Select(InputFile file, TableOptions options, TableDraft table)
    {
        if (options.Rows is null && options.Columns is null)
            return table;
        RequireMatrix(table, file, "Picking rows or columns");

        // What is picked keeps its empty slices where there is room, since stored checkpoints count them.
        if (table.Data is SparseTable { CanBeDense: true })
            table = table with { Data = table.Data.ToDense() };
        foreach ((int mode, string? list, string what) in new[] { (0, options.Rows, "row"), (1, options.Columns, "column") })
        {
            int count = table.Data.Shape[mode];
            if (list is not null || table.Data is DenseTable)
                table = table.Pick(mode, IndexSelector.Select(list, what, count, table.Labels[mode], file));
            if (list is not null)
                table = table.With(Picked(table.Data.Shape[mode], count, what));
        }

        return table;
    }

    public static string Picked(int picked, int count, string what) => $"{picked:N0} of {Excerpt.Count(count, what)} picked";

    /// <summary>Transposes, and then deals with the missing entries.</summary>
    public static TableDraft Apply(TableDraft table, InputFile file, TableOptions options)
    {
        if (options.Empty == EmptyCells.Missing && table.Data is SparseTable)
            file.Note(null, "An entry that a sparse file does not list is 0, whatever an empty cell means.");
        if (options.Transpose)
            table = RequireMatrix(table, file, "Transposing").Transposed().With("transposed");
        if (table.Data.Missing is null)
            return table;

        string missing = Excerpt.Count(table.Data.MissingPlaces.Count(), "missing entry", "missing entries");
        return options.Missing switch
        {
            MissingEntries.Keep => table.With(missing),
            MissingEntries.Zero => table.With($"{missing} read as 0") with { Data = table.Data.WithZeroForMissing() },
            MissingEntries.DropRows => DropIncomplete(table, file),
            _ => throw file.Error(
                $"The entry at {table.Describe(table.Data.MissingPlaces.First())} is missing.",
                new Remedy("To read such entries as 0", nameof(TableOptions.Missing), MissingEntries.Zero),
                new Remedy("To leave out their rows", nameof(TableOptions.Missing), MissingEntries.DropRows)),
        };
    }

    private static TableDraft DropIncomplete(TableDraft table, InputFile file)
    {
        HashSet<int> incomplete = [.. table.Data.MissingPlaces.Select(table.Data.IndicesIn(0))];
        int[] complete = [.. Enumerable.Range(0, table.Data.Shape[0]).Where(row => !incomplete.Contains(row))];
        if (complete is [])
            throw file.Error("Every row has a missing entry, so none is left.");
        string first = Excerpt.Quote(table.LabelOf(0, incomplete.Min()));
        return table.Pick(0, complete)
            .With($"{Excerpt.Count(incomplete.Count, "incomplete row")} left out ({first}{(incomplete.Count > 1 ? ", ..." : "")})");
    }

    private static TableDraft RequireMatrix(TableDraft table, InputFile file, string step) => table.Data.Shape.Length == 2
        ? table
        : throw file.Error($"{step} needs a matrix, but the table's shape is {TableData.Describe(table.Data.Shape)}.");
}
