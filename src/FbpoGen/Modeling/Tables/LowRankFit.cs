using FbpoGen.Numerics;

namespace FbpoGen.Modeling.Tables;

/// <summary>A scale times the outer product of one vector for each mode. Products that share a vector share its array.</summary>
internal sealed record OuterProduct(double Scale, double[][] Vectors);

/// <summary>Finds a few outer products that come close to a table. It works in floating point, and proves nothing.</summary>
internal static class LowRankFit
{
    private const int MostProducts = 4096;
    private const int PowerSteps = 4;
    private const int KeptBits = 36;

    // A mode of up to this size need not show a rank of its own.
    private const int ShortMode = 8;

    // A rank stands out when it leaves this share or less of what the rank below it left.
    private const double SharpDrop = 0.05;

    /// <summary>Whether a fit of this rank has few enough products.</summary>
    public static bool CanHold(int[] shape, int rank) =>
        shape.Length <= 2 || TableData.CountOf(shape.Select(size => Math.Min(size, rank))) <= MostProducts;

    /// <summary>The rank of a table that this one is very close to. Null when there is none.</summary>
    /// <param name="table">The table.</param>
    /// <param name="highest">The highest rank to look for in a mode of a given size.</param>
    public static int? FindRank(FloatTable table, Func<int, int> highest)
    {
        int? rank = null;
        int[] modes = [.. Enumerable.Range(0, table.Shape.Length).OrderBy(mode => table.Shape[mode])];
        foreach (int mode in modes.Length == 2 ? modes[..1] : modes)
        {
            int size = table.Shape[mode];
            List<double> left = Basis(table, mode, highest(size), poll: null).Left;
            int drop = Enumerable.Range(1, left.Count - 1).LastOrDefault(r => left[r] <= SharpDrop * left[r - 1]);
            if (drop == 0 && size > ShortMode)
                return null;
            rank = drop == 0 ? rank : Math.Max(rank ?? 0, drop);
        }

        return rank;
    }

    /// <param name="table">The table.</param>
    /// <param name="rank">The most vectors in each mode.</param>
    /// <param name="poll">Called after each few passes over the table. It may throw.</param>
    public static List<OuterProduct> Products(FloatTable table, int rank, Action? poll = null)
    {
        // A matrix needs a basis for one mode only. A tensor needs one for each, or its last mode's rank would be higher.
        int modes = table.Shape.Length <= 2 ? table.Shape.Length - 1 : table.Shape.Length;
        List<OuterProduct> products = [];
        Project(table, [.. Enumerable.Range(0, modes).Select(mode => Basis(table, mode, rank, poll).Vectors)], [], products);
        return products;
    }

    // Power iteration with deflation. Left[r] is the norm of what r vectors leave.
    private static (List<double[]> Vectors, List<double> Left) Basis(FloatTable table, int mode, int rank, Action? poll)
    {
        const double Noise = 1e-13;
        FloatTable rest = table.Copy();
        var random = new Random(mode);
        List<double[]> vectors = [];
        List<double> left = [Doubles.Norm(rest.Entries)];
        while (vectors.Count < Math.Min(rank, table.Shape[mode]) && left[^1] > Noise * left[0])
        {
            double[] vector = [.. Enumerable.Range(0, table.Shape[mode]).Select(_ => random.NextDouble() - 0.5)];
            for (int step = 0; step < PowerSteps; step++)
            {
                poll?.Invoke();
                vector = rest.Correlate(mode, rest.Contract(mode, vector));

                // Rounding leaves a trace of the earlier vectors in the rest, which matters once the rest is small.
                foreach (double[] earlier in vectors)
                    new FloatTable([vector.Length], vector).AddOuter(
                        0, earlier, new FloatTable([1], [Doubles.Dot(vector, earlier)]), -1);
                double norm = Doubles.Norm(vector);
                vector = Array.ConvertAll(vector, entry => norm > 0 ? entry / norm : 0);
            }

            rest.AddOuter(mode, vector, rest.Contract(mode, vector), sign: -1);
            vectors.Add(vector);
            left.Add(Doubles.Norm(rest.Entries));
        }

        return (vectors.ConvertAll(Shortened), left);
    }

    // Short mantissas on one scale keep the solver's integers in machine words.
    private static double[] Shortened(double[] vector)
    {
        double largest = vector.Max(Math.Abs);
        int shift = largest > 0 ? KeptBits - Math.ILogB(largest) : 0;
        return Array.ConvertAll(vector, entry => Math.ScaleB(Math.Round(Math.ScaleB(entry, shift)), -shift));
    }

    private static void Project(FloatTable table, List<double[]>[] bases, double[][] vectors, List<OuterProduct> products)
    {
        int mode = vectors.Length;
        if (mode < bases.Length)
        {
            foreach (double[] vector in bases[mode])
                Project(table.Contract(mode, vector), bases, [.. vectors, vector], products);
        }
        else
        {
            double[] core = Shortened(table.Entries);
            products.Add(mode == table.Shape.Length ? new(core[0], vectors) : new(1, [.. vectors, core]));
        }
    }
}
