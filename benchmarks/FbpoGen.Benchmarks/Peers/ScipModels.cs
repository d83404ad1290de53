using FbpoGen.Formats;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Benchmarks.Peers;

/// <summary>The textbook models of the applications, as lines of PIP. Each has the same optimum as the tool's answer.</summary>
internal static class ScipModels
{
    /// <summary>
    /// The square of the length of the rows' signed sum, with one variable for each column's sum. The objective is convex, so the
    /// signs may also be left to range from −1 to 1.
    /// </summary>
    public static IEnumerable<string> L1Component(Table table, bool standardizes, bool isBinary)
    {
        double[][] columns = [.. Columns(table).Select(column => Centred(table, column, standardizes))];
        IEnumerable<string> Definition(double[] column, int j) =>
            [$" d{j}: - f{j}", .. column.Select((entry, i) => $"  {Signed(2 * entry)} x{i}"), "  = 0"];
        IEnumerable<string> Range(double[] column, int j) => [$" {-column.Sum(Math.Abs)} <= f{j} <= {column.Sum(Math.Abs)}"];
        return
        [
            "Maximize", " obj:", .. columns.Select((_, j) => $"  + f{j}^2"),
            "Subject to", .. columns.SelectMany(Definition), " mirror: x0 = 1",
            "Bounds", .. columns.SelectMany(Range), .. Rows(table).Select(i => $" 0 <= x{i} <= 1"),
            .. isBinary ? Binary(Rows(table).Select(i => $"x{i}")) : [],
            "End",
        ];
    }

    /// <summary>One party's signs are 2x − 1. The other's are chosen by y, which picks each column's sum or its negation.</summary>
    public static IEnumerable<string> Bell(Table table)
    {
        double Total(int j, Func<double, double> of) => Rows(table).Sum(i => of(EntryOf(table, i, j)));
        IEnumerable<string> Column(int j) =>
        [
            $" d{j}: - f{j}", .. Rows(table).Select(i => $"  {Signed(2 * EntryOf(table, i, j))} x{i}"), $"  = {Total(j, x => x)}",
            $" up{j}: g{j} - f{j} + {2 * Total(j, Math.Abs)} y{j} <= {2 * Total(j, Math.Abs)}",
            $" down{j}: g{j} + f{j} - {2 * Total(j, Math.Abs)} y{j} <= 0",
        ];
        return
        [
            "Maximize", " obj:", .. Columns(table).Select(j => $"  + g{j}"),
            "Subject to", .. Columns(table).SelectMany(Column), " mirror: x0 = 1",
            "Bounds", .. Columns(table).Select(j => $" f{j} free"),
            .. Binary([.. Rows(table).Select(i => $"x{i}"), .. Columns(table).Select(j => $"y{j}")]),
            "End",
        ];
    }

    /// <summary>An edge is cut if x + y − 2xy is 1 for its ends.</summary>
    public static IEnumerable<string> MaxCut(GraphFile graph)
    {
        static string Cut(int from, int to, double weight) =>
            $"  {Signed(weight)} x{from} {Signed(weight)} x{to} {Signed(-2 * weight)} x{from} x{to}";
        return
        [
            "Maximize", " obj:", .. graph.Edges.Select(edge => Cut(edge.From, edge.To, Exact.ToDouble(edge.Weight))),
            "Subject to", " mirror: x0 = 1",
            .. Binary(Enumerable.Range(0, graph.VertexCount).Select(vertex => $"x{vertex}")),
            "End",
        ];
    }

    /// <summary>A one counts if its row and its column are chosen, and no zero may have both.</summary>
    public static IEnumerable<string> Biclique(Table table) =>
    [
        "Maximize", " obj:", .. Cells(table, 1).Select(cell => $"  + z{cell.Row}_{cell.Column}"),
        "Subject to",
        .. Cells(table, 1).Select(cell => $" z{cell.Row}_{cell.Column} - x{cell.Row} <= 0"),
        .. Cells(table, 1).Select(cell => $" z{cell.Row}_{cell.Column} - y{cell.Column} <= 0"),
        .. Cells(table, 0).Select(cell => $" x{cell.Row} + y{cell.Column} <= 1"),
        .. Binary([.. Rows(table).Select(i => $"x{i}"), .. Columns(table).Select(j => $"y{j}")]),
        "End",
    ];

    /// <summary>Each entry has an error e. A one needs a component that covers it, and a zero needs there to be none.</summary>
    public static IEnumerable<string> BooleanFactorization(Table table, int rank)
    {
        int[] components = Indices.Below(rank);
        IEnumerable<string> One(int i, int j) =>
        [
            $" e{i}_{j} {string.Concat(components.Select(k => $"+ z{i}_{j}_{k} "))}>= 1",
            .. components.Select(k => $" z{i}_{j}_{k} - x{i}_{k} <= 0"),
            .. components.Select(k => $" z{i}_{j}_{k} - y{j}_{k} <= 0"),
        ];
        IEnumerable<string> Zero(int i, int j) => components.Select(k => $" x{i}_{k} + y{j}_{k} - e{i}_{j} <= 1");
        IEnumerable<string> Members(int k) => [.. Rows(table).Select(i => $"x{i}_{k}"), .. Columns(table).Select(j => $"y{j}_{k}")];
        return
        [
            "Minimize", " obj:", .. Cells(table, 1).Concat(Cells(table, 0)).Select(cell => $"  + e{cell.Row}_{cell.Column}"),
            "Subject to",
            .. Cells(table, 1).SelectMany(cell => One(cell.Row, cell.Column)),
            .. Cells(table, 0).SelectMany(cell => Zero(cell.Row, cell.Column)),

            // SCIP refuses a binary variable that it has not met before, as one of a row whose entries are all missing.
            "Bounds", .. components.SelectMany(Members).Select(name => $" 0 <= {name} <= 1"),
            .. Binary(components.SelectMany(Members)),
            "End",
        ];
    }

    private static IEnumerable<string> Binary(IEnumerable<string> names) => ["Binary", .. names.Select(name => $" {name}")];

    private static string Signed(double number) => $"{(number < 0 ? '-' : '+')} {Math.Abs(number):F12}";

    private static int[] Rows(Table table) => Indices.Below(table.Shape[0]);

    private static int[] Columns(Table table) => Indices.Below(table.Shape[1]);

    // A missing entry is NaN.
    private static double EntryOf(Table table, int row, int column) =>
        table[row, column] is { } entry ? Exact.ToDouble(entry) : double.NaN;

    private static IEnumerable<(int Row, int Column)> Cells(Table table, int value) =>
        from row in Rows(table) from column in Columns(table) where EntryOf(table, row, column) == value select (row, column);

    // A centred column sums to 0, so its signed sum is twice the sum of the chosen rows.
    private static double[] Centred(Table table, int column, bool standardizes)
    {
        double[] entries = Array.ConvertAll(Rows(table), row => EntryOf(table, row, column));
        double mean = entries.Average();
        double scale = standardizes ? Math.Sqrt(entries.Average(entry => Math.Pow(entry - mean, 2))) : 1;
        return Array.ConvertAll(entries, entry => (entry - mean) / scale);
    }
}
