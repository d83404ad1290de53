using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;

namespace FbpoGen.Cli.Output.Plots;

/// <summary>Draws a table's entries as colours, with a legend of them or a colour bar.</summary>
internal static class HeatMap
{
    private static readonly Color Red = Color.FromHex("#D6604D"), Blue = Color.FromHex("#4393C3"), Gray = Color.FromHex("#B8B8B8");

    public static void Add(Plot plot, double[,] entries)
    {
        (int rows, int columns) = (entries.GetLength(0), entries.GetLength(1));
        var scale = new ColorScale(entries.Cast<double>());
        double[,] shades = new double[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                shades[row, column] = scale.ShadeOf(entries[row, column]);
        }

        Heatmap map = plot.Add.Heatmap(shades);
        var shading = new Shading(least: scale.Least < 0 ? -1 : 0);
        (map.Colormap, map.ManualRange, map.NaNCellColor) = (shading, new ScottPlot.Range(shading.Least, 1), Gray);
        map.Rectangle = new CoordinateRect(0, columns, -rows, 0);

        if (scale.Levels is null)
            plot.Add.ColorBar(map).Axis.TickGenerator = Ticks(scale, shading.Least);
        foreach (double level in scale.Levels ?? [])
            AddSwatch(plot, Show(level), ColorOf(scale.ShadeOf(level)));
        if (entries.Cast<double>().Any(double.IsNaN))
            AddSwatch(plot, "missing", Gray);
    }

    private static Color ColorOf(double shade) => Colors.White.MixedWith(shade < 0 ? Red : Blue, Math.Abs(shade));

    private static string Show(double entry) => entry.ToString("g4", CultureInfo.InvariantCulture);

    private static void AddSwatch(Plot plot, string text, Color color) =>
        plot.Legend.ManualItems.Add(
            new LegendItem { LabelText = text, FillColor = color, OutlineColor = Colors.Gray, OutlineWidth = 1 });

    private static ScottPlot.TickGenerators.NumericManual Ticks(ColorScale scale, double least)
    {
        double[] shades = least < 0 ? [-1, -0.5, 0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1];
        string Beyond(double shade) => shade switch
        {
            1 when scale.Greatest > scale.Reach => "≥ ",
            -1 when scale.Least < -scale.Reach => "≤ ",
            _ => "",
        };
        return new(shades, Array.ConvertAll(shades, shade => Beyond(shade) + Show(shade * scale.Reach)));
    }

    private sealed class Shading(double least) : IColormap
    {
        public string Name => "Shades";

        public double Least => least;

        public Color GetColor(double position) => double.IsNaN(position) ? Gray : ColorOf(least + position * (1 - least));
    }
}
