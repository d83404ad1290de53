using FbpoGen.Formats;
using FbpoGen.Formats.Text;
using ScottPlot;
using ScottPlot.Plottables;

namespace FbpoGen.Cli.Output.Plots;

/// <summary>Draws a reordered table as a heat map. Row i and column j take the unit square at (j, −i − 1).</summary>
internal static class TablePlot
{
    private const int MostLabels = 110;
    private const int LongestLabel = 28;

    // Okabe and Ito's colours, which stay distinct under colour blindness, without those of the heat map.
    private static readonly string[] OutlineColors =
        ["#000000", "#E69F00", "#009E73", "#CC79A7", "#F0E442", "#D55E00", "#56B4E9", "#777777"];

    public static void Save(ReorderedTable table, Answer answer, string path)
    {
        (int rows, int columns) = (table.Values.GetLength(0), table.Values.GetLength(1));
        PlotFont font = PlotFont.Install();
        using var plot = new Plot();
        plot.HideGrid();
        plot.Title($"{answer.ValueName} {NumberText.Rounded(answer.Value)} ({answer.Status})"
            + (table.IsTensor ? "\nmean over chosen indices of the other modes" : ""));
        HeatMap.Add(plot, table.Values);
        AddOutlines(plot, table);
        if (table.Outlines.Length > 1 || plot.Legend.ManualItems.Count > 0)
            plot.ShowLegend(Edge.Right);
        int left = AddLabels(plot.Axes.Left, table, 0, k => -k - 0.5, font);
        int bottom = AddLabels(plot.Axes.Bottom, table, 1, k => k + 0.5, font);
        if (bottom + 6 > Extent(columns) / columns)
        {
            plot.Axes.Bottom.TickLabelStyle.Rotation = -90;
            plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
            plot.Axes.Bottom.MinimumSize = bottom + 45;
        }

        plot.Axes.SetLimits(-0.01 * columns, 1.01 * columns, -1.01 * rows, 0.01 * rows);
        (int width, int height) = (Extent(columns) + left + (table.Outlines.Length > 1 ? 290 : 190), Extent(rows) + bottom + 130);
        byte[] image = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase)
            ? OutputFile.Utf8.GetBytes(WithFallbackFont(plot.GetSvgXml(width, height)))
            : plot.GetImageBytes(width, height, ImageFormat.Png);
        OutputFile.Write(path, stream => stream.Write(image));
    }

    // An SVG file only names its font, which its viewer may lack.
    private static string WithFallbackFont(string svg) =>
        svg.Replace($"font-family=\"{PlotFont.Name}\"", $"font-family=\"{PlotFont.Name}, sans-serif\"", StringComparison.Ordinal);

    private static int Extent(int count) => count > MostLabels ? 900 : Math.Max(14 * count, Math.Clamp(44 * count, 320, 700));

    private static void AddOutlines(Plot plot, ReorderedTable table)
    {
        // Earlier components have wider lines, so that they show beside later ones on a shared edge.
        foreach ((int component, (System.Range Rows, System.Range Columns)[] pieces) in table.Outlines.Index())
        {
            foreach ((int piece, (System.Range rows, System.Range columns)) in pieces.Index())
            {
                Rectangle outline = plot.Add.Rectangle(columns.Start.Value, columns.End.Value, -rows.End.Value, -rows.Start.Value);
                outline.FillColor = Colors.Transparent;
                outline.LineColor = Color.FromHex(OutlineColors[component % OutlineColors.Length]);
                outline.LineWidth = 3 + 2 * (table.Outlines.Length - 1 - component);
                outline.LegendText = table.Outlines.Length > 1 && piece == 0 ? $"component{component + 1}" : "";
            }
        }
    }

    /// <summary>Returns about how many pixels the longest label takes.</summary>
    private static int AddLabels(IAxis axis, ReorderedTable table, int mode, Func<int, double> placeOf, PlotFont font)
    {
        string[] labels = table.LabelsOf(mode) is { Length: <= MostLabels } all
            ? Array.ConvertAll(all, label => Excerpt.Printable(Excerpt.Shorten(label, LongestLabel)))
            : [];
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([.. labels.Select((_, k) => placeOf(k))], labels);
        axis.Label.Text = table.TitleOf(mode);
        axis.TickLabelStyle.FontName = font.NameFor(string.Concat(labels));
        return 7 * labels.Select(label => label.Length).DefaultIfEmpty(0).Max();
    }
}
