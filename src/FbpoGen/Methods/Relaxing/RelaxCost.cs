using FbpoGen.Images;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// Estimates of Relax's work, in nanoseconds. The constants are fitted to the benchmarks. They steer, and prove nothing.
/// </summary>
internal static class RelaxCost
{
    // Past this many forms in all, one pass takes about a second, and its matrices hundreds of megabytes.
    private const int MostForms = 1024;

    public static bool CanRun(PartSize size) => size.Forms.Sum() <= MostForms;

    /// <summary>One evaluation of the multipliers.</summary>
    public static long Pass(PartSize size)
    {
        double forms = size.Forms.Sum(), work = 5000 + forms * (600 + forms * (20 + forms / 8));
        for (int j = 0; j < size.Forms.Length; j++)
            work += size.Items[j] * (15 + size.Forms[j] * (1 + size.Forms[j] / 24.0));
        return (long)(work + size.Terms * Math.Pow(size.Degree, 3) / 4);
    }

    /// <summary>The least that a proof takes.</summary>
    public static double Least(PartSize size) => 100.0 * Pass(size);

    /// <summary>A whole proof. The passes grow exponentially with the directions that come close to the strongest.</summary>
    public static double Proof(SpinImage image, Spectrum spectrum)
    {
        // Where constants or linear terms outweigh all the directions, those settle much of the choice.
        double strongest = spectrum.Strengths.FirstOrDefault();
        double rivals = strongest > 1e-9 ? (spectrum.Competing(3) / Math.Pow(strongest, 3) - 1) * Math.Min(1, strongest / 0.6) : 0;
        double bits = image.Degree <= 2 ? 5.5 + 3.3 * rivals : 4 + image.Degree * (0.9 + 3.3 * rivals);

        // Long products need many items for each form, or their higher monomials stay large.
        if (image.Degree > 2)
            bits += Math.Max(0, image.Blocks.Average(block => 80.0 * Math.Min(12, block.Forms) / block.Size) - 2);

        // The ellipsoid is loose around a block that may choose only a small share of its items, and it knows nothing of many groups.
        foreach (ImageBlock block in image.Blocks.Where(block => block.Limits is not null))
        {
            (int least, int most) = block.Limits!.Total;
            double tightness = block.Size / (3.0 * Math.Max(1, Math.Min(most, block.Size - least)));
            bits += Math.Max(0, Math.Log2(tightness)) * (0.5 + 0.7 * rivals) * (image.Degree <= 2 ? 1 : image.Degree);
            bits += block.Limits.Groups.Length > RelaxModel.MostCountedGroups(block) ? Math.Sqrt(block.Limits.Groups.Length) : 0;
        }

        // Beside a constraint, fewer items are fixed, and the last of them are a knapsack.
        bits += image.Constraints.Sum(constraint => constraint.IsLinear ? 0.05 : 2) + (image.Constraints is [] ? 0 : 5);
        return Math.Pow(2, Math.Min(900, bits)) * Pass(PartSize.Of(image));
    }
}
