using FbpoGen.Formats.Tables.Delimited;

namespace FbpoGen.Formats.Tables;

/// <summary>Reads a table in any format. Its content says which where it can, and otherwise its name.</summary>
internal static class TableReader
{
    public static LabeledTable Read(InputFile file, TableOptions options)
    {
        string format = options.Format
            ?? (NpyReader.Recognizes(file) ? "npy" : MatrixMarketReader.Recognizes(file) ? "mtx" : file.Extension);
        LabeledTable table = file.Checked(null, () => format switch
        {
            "npy" => Select(NpyReader.Read(file), file, options),
            "mtx" => Select(MatrixMarketReader.Read(file).ToTable(), file, options),
            "tns" => Select(TnsReader.Read(file).ToTable(), file, options),
            "json" or "qubo" or "sparse" or "opb" or "pip" =>
                throw file.Error(
                    $"A .{format} file holds a problem, not a table. Use 'fbpo solve', or --format csv to read it as a table."),
            _ => DelimitedReader.Read(file, options),
        });
        return options.Transpose ? table.Transposed() : table;
    }

    private static LabeledTable Select(LabeledTable table, InputFile file, TableOptions options)
    {
        if (options.Rows is null && options.Columns is null)
            return table;
        if (table.Table.ToDense().Shape is not [int rows, int columns])
            throw file.Error("--rows and --columns need a matrix.");
        return table
            .Pick(0, IndexSelector.Select(options.Rows, "--rows", rows, null, file))
            .Pick(1, IndexSelector.Select(options.Columns, "--columns", columns, null, file));
    }
}
