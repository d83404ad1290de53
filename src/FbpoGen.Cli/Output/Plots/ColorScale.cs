namespace FbpoGen.Cli.Output.Plots;

/// <summary>Gives each entry of a plot a shade from −1 to 1, so that the usual ones can be told apart.</summary>
internal sealed class ColorScale
{
    private const int MostLevels = 5;
    private const double UsualShare = 0.9, OutlierFactor = 3, Headroom = 1.25;

    public ColorScale(IEnumerable<double> entries)
    {
        double[] known = [.. entries.Where(entry => !double.IsNaN(entry))];
        double[] magnitudes = [.. known.Select(Math.Abs).Where(magnitude => magnitude > 0).DefaultIfEmpty(1).Order()];
        double usual = magnitudes[(int)(UsualShare * (magnitudes.Length - 1))];
        Reach = magnitudes[^1] > OutlierFactor * usual ? Headroom * usual : magnitudes[^1];
        (Least, Greatest) = (known.DefaultIfEmpty(0).Min(), known.DefaultIfEmpty(0).Max());

        // Adding 0 turns −0 into 0.
        double[] distinct = [.. known.Select(entry => entry + 0).Distinct().Order()];
        Levels = distinct.Length <= MostLevels ? distinct : null;
    }

    /// <summary>The table's different entries in rising order, if they are few enough for a legend.</summary>
    public double[]? Levels { get; }

    /// <summary>The magnitude with the full shade. A few entries that are far beyond the rest are above it.</summary>
    public double Reach { get; }

    public double Least { get; }

    public double Greatest { get; }

    /// <summary>Levels are evenly spaced on each side of zero, whatever their sizes. NaN stays NaN.</summary>
    public double ShadeOf(double entry)
    {
        if (Levels is null || double.IsNaN(entry) || entry == 0)
            return Math.Clamp(entry / Reach, -1, 1);
        double[] alike = Array.FindAll(Levels, level => Math.Sign(level) == Math.Sign(entry));
        return Math.Sign(entry) * alike.Count(level => Math.Abs(level) <= Math.Abs(entry)) / (double)alike.Length;
    }
}
