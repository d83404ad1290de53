using FbpoGen.Formats.Tables.Delimited;
using FbpoGen.Formats.Tables.Lists;
using FbpoGen.Formats.Tables.Literals;
using FbpoGen.Formats.Tables.Marks;
using FbpoGen.Formats.Tables.Workbooks;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Tables;

/// <summary>Reads a table in any format. Its content says which where it can, and otherwise its name.</summary>
internal static class TableReader
{
    public static LabeledTable Read(InputFile file, TableOptions options)
    {
        TableDraft draft = ReadDraft(file, options);
        return file.Checked(null, () => draft.Finish(file));
    }

    /// <param name="file">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="isGraph">Whether the two columns of an edge list name the same things.</param>
    public static TableDraft ReadDraft(InputFile file, TableOptions options, bool isGraph = false)
    {
        string? sheet = Workbook.Recognizes(file) ? Workbook.Load(file, options.Sheet) : null;
        if (sheet is not null)
            options = options with { Separator = '\t' };
        else if (options.Sheet is not null)
            file.Note(null, "The file is not a workbook, so the choice of a sheet has no effect.");
        TableFormat format = options.Format ?? (sheet is null ? Detect(file) : TableFormat.Xlsx);
        if (options.Format is null && format == TableFormat.Csv)
            RefuseProblem(file);
        if (format == TableFormat.Xlsx && sheet is null)
            throw file.Error(ForeignFiles.Describe(file.Bytes.Span) ?? "This is not an .xlsx workbook.");

        TableDraft draft = ForeignText.Explaining(file, () => file.Checked(null, () => ReadAs(format, file, options, isGraph)));
        if (sheet is not null)
            draft = draft with { Facts = [$"sheet {Excerpt.Quote(sheet)}", .. draft.Facts] };
        return Reshaping.Apply(draft, file, options);
    }

    /// <summary>The format that the content or the name shows, and otherwise delimited text.</summary>
    public static TableFormat Detect(InputFile file)
    {
        if (NpyReader.Recognizes(file) || file.Extension == "npy")
            return TableFormat.Npy;
        if (Workbook.Recognizes(file))
            return TableFormat.Xlsx;
        return file.Extension switch
        {
            _ when MatrixMarketReader.Recognizes(file) => TableFormat.Mtx,
            "mtx" => TableFormat.Mtx,
            "tns" => TableFormat.Tns,
            "cxt" => TableFormat.Cxt,
            "edges" or "edgelist" or "el" => TableFormat.Edges,
            _ when LiteralFrame.Recognizes(file) => TableFormat.Literal,
            "json" when LiteralFrame.Start(file) is { } start && file.Text.Span[start] == '[' => TableFormat.Literal,
            _ when TnsReader.Recognizes(file) => TableFormat.Tns,
            _ when ContextReader.Recognizes(file) => TableFormat.Cxt,
            _ when NetworkHeader.Of(file) is not null => TableFormat.Edges,
            _ => TableFormat.Csv,
        };
    }

    private static void RefuseProblem(InputFile file)
    {
        string? reason = file.Extension switch
        {
            "json" => "A .json file holds a table only as an array of arrays.",
            "qubo" or "sparse" or "qs" or "opb" or "pip" or "lp" => $"A .{file.Extension} file holds a problem, not a table.",
            _ => null,
        };
        if (reason is not null)
            throw file.Error(reason, Remedy.Format("If it is delimited text", TableFormat.Csv));
    }

    private static TableDraft ReadAs(TableFormat format, InputFile file, TableOptions options, bool isGraph)
    {
        // A grid picks its own rows and columns, since those that are left out may hold text.
        if (format is TableFormat.Csv or TableFormat.Xlsx)
            return DelimitedReader.Read(file, options);
        return Reshaping.Select(file, options, format switch
        {
            TableFormat.Npy => NpyReader.Read(file),
            TableFormat.Mtx => MatrixMarketReader.Read(file).ToTable("Matrix Market"),
            TableFormat.Tns => TnsReader.Read(file),
            TableFormat.Cxt => ContextReader.Read(file),
            TableFormat.Bits => new BitsReader(file).Read(options),
            TableFormat.Edges => EdgeTableReader.Read(file, options, isGraph),
            TableFormat.Transactions => TransactionReader.Read(file, options),
            _ => LiteralReader.Read(file),
        });
    }
}
