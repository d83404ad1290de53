namespace FbpoGen.Formats.Tables.Delimited;

/// <summary>Another format that a grid's first rows suggest. Only its user can say for sure, so it is never taken by itself.</summary>
/// <param name="Kind">The format, as part of a sentence.</param>
/// <param name="Format">Its value as an option.</param>
internal sealed record Lookalike(string Kind, TableFormat Format)
{
    public Remedy Remedy => Remedy.Format("To read it as that", Format);

    public static Lookalike? Of(Grid grid) => new GridSample(grid) switch
    {
        var sample when sample.HoldsBitStrings() => new("strings of bits, with a digit per column", TableFormat.Bits),
        var sample when sample.HoldsEdges() => new("a list of edges, with an entry per line", TableFormat.Edges),
        var sample when sample.HoldsTransactions() => new("transactions, each of which lists its items", TableFormat.Transactions),
        var sample when sample.HoldsCoordinates() => new("a sparse tensor, with an entry per line", TableFormat.Tns),
        _ => null,
    };
}
