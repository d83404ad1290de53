using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>How a dense table becomes machine integers: divided by 2^<paramref name="Shift"/> and rounded to nearest.</summary>
/// <param name="EntryBytes">The narrowest safe integer's size.</param>
/// <param name="Shift">Zero wherever the entries fit as they are.</param>
/// <param name="Error">How far a rounded entry may be from the true one, in its own units.</param>
internal readonly record struct Quantization(int EntryBytes, int Shift, double Error)
{
    public static Quantization For(ExpandedTable table, LaneLayout lanes, WorkMeter meter)
    {
        int width = lanes.Items + 1, rows = table.Entries.Length / width;
        double[] columns = new double[width];
        for (int row = 0; row < rows && meter.Spend(width); row++)
        {
            for (int column = 0; column < width; column++)
                columns[column] += Math.Abs(table.Entries[row * width + column]);
        }

        // A state is a signed sum of distinct rows, so no entry of it passes its column's sum of magnitudes.
        double widest = 0, total = 0;
        foreach (double column in columns)
            total += column;
        for (int lane = 0; lane < lanes.Lanes; lane++)
        {
            for (int plane = 0; plane < lanes.Planes && lanes.ItemOf(lane, plane) is >= 0 and int item; plane++)
                widest = Math.Max(widest, columns[item] + (lanes.BaseOf(lane) is >= 0 and int other ? columns[other] : 0));
        }

        // Rounding adds at most 1 per row to an entry, and never more than doubles it. The sums above are off by under 10⁻⁶.
        bool IsExact(int shift) => shift == 0 && table.Error == 0;
        bool Fits(int shift, double limit)
        {
            double size = Math.ScaleB(widest * (1 + 1e-6), -shift), rounding = IsExact(shift) ? 0 : Math.Min(size, rows);
            return !(size + rounding > limit || Math.ScaleB(total, -shift) > 1L << 56);
        }

        Quantization Within(int bytes, double limit)
        {
            int shift = 0;
            while (!Fits(shift, limit))
                shift++;
            return new Quantization(bytes, shift, IsExact(shift) ? 0 : 0.5 + Math.ScaleB(table.Error, -shift));
        }

        Quantization narrow = Within(2, short.MaxValue);
        if (narrow.Error == 0)
            return narrow;
        Quantization middle = Within(4, int.MaxValue / Math.Min(lanes.Lanes, RowKernel.LanesPerSum));
        return middle.Error == 0 || !middle.LosesDetail(table, meter) ? middle : Within(8, 1L << 52);
    }

    // Small entries beside large penalties often decide the optimum. If they are rounded away, nothing is pruned.
    private bool LosesDetail(ExpandedTable table, WorkMeter meter)
    {
        double small = Math.ScaleB(16, Shift);
        long lost = 0, present = 0;
        for (int at = 0; at < table.Entries.Length && meter.Spend(2); at++)
        {
            double size = Math.Abs(table.Entries[at]);
            present += size > table.Error ? 1 : 0;
            lost += size > table.Error && size < small ? 1 : 0;
        }

        return 50 * lost > present;
    }
}
