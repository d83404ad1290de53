using FbpoGen.Formats.Tables;
using FbpoGen.Formats.Text;

namespace FbpoGen.Formats.Polynomials;

/// <summary>Reads a graph in any format. Its content says which where it can, and otherwise it is taken for rudy's.</summary>
internal static class GraphReader
{
    public static Graph Read(InputFile file, GraphOptions options) =>
        ForeignText.Explaining(file, () => ReadAs(file, options), expectsGraph: true);

    private static Graph ReadAs(InputFile file, GraphOptions options)
    {
        if (options.Format == GraphFormat.Edges)
            return AdjacencyReader.Of(new SquareTable(file, options.Table, TableFormat.Edges), file);
        if (options.Format == GraphFormat.Matrix || (options.Format is null && IsTable(file)))
            return AdjacencyReader.Of(new SquareTable(file, options.Table), file);

        options.Table?.NoteUnused(file);
        return options.Format switch
        {
            GraphFormat.Rudy => CountedGraphReader.ReadRudy(file),
            GraphFormat.Dimacs => CountedGraphReader.ReadDimacs(file),
            _ when TableReader.Detect(file) == TableFormat.Mtx => AdjacencyReader.ReadMatrixMarket(file),
            _ => CountedGraphReader.IsDimacs(file) ? CountedGraphReader.ReadDimacs(file) : TryRudy(file),
        };
    }

    private static bool IsTable(InputFile file) => TableReader.Detect(file) switch
    {
        TableFormat.Edges => !CountedGraphReader.IsWeightedRudy(file),
        var format => format is TableFormat.Npy or TableFormat.Xlsx or TableFormat.Literal,
    };

    private static Graph TryRudy(InputFile file)
    {
        try
        {
            return CountedGraphReader.ReadRudy(file);
        }
        catch (ReadException error)
        {
            throw error.With(
                Remedy.Format("If the file is a plain list, without the numbers of vertices and edges", GraphFormat.Edges),
                Remedy.Format("If it is an adjacency table", GraphFormat.Matrix));
        }
    }
}
