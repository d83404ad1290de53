using System.Numerics;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Images;

internal delegate void WeightWriter(Span<double> weights);

/// <summary>
/// A form on the spins of one block, from which a <see cref="SpinImage"/> is built. Its numbers are multiples of <see cref="Grid"/>
/// whose magnitudes add up to about 1 at most, so every signed sum of them is exact in doubles.
/// </summary>
internal sealed class ImageForm(int block, double centre, WeightWriter write)
{
    /// <summary>2⁻⁵⁰.</summary>
    public const double Grid = 1.0 / (1L << GridBits);

    private const int GridBits = 50;

    public int Block => block;

    /// <summary>The form's value where every spin is 0.</summary>
    public double Centre => centre;

    public WeightWriter Write => write;

    /// <summary>How far each of its numbers can be from that of the form it stands for, with a quarter of that to spare.</summary>
    public double Error { get; private init; }

    /// <summary>An integer form on 0/1 variables, divided by two to the power <see cref="FormImages.ExponentOf"/>.</summary>
    public static ImageForm Of(int block, IntegerForm form)
    {
        // A variable x is (1 + s) / 2, which halves the weights.
        int exponent = -FormImages.ExponentOf(form) - 1;
        return new ImageForm(block, Snap(form.Least + form.Most, exponent), weights => WriteScaled(form.Weights, exponent, weights))
        {
            Error = -exponent <= GridBits ? 0 : Grid,
        };
    }

    public static double Snap(double value) => Math.Round(value * (1L << GridBits)) * Grid;

    public static double Snap(BigInteger value, int exponent) => Snap(Approximate.Scaled(value, exponent));

    /// <summary>Writes each entry times two to a power, within <see cref="Grid"/>.</summary>
    public static void WriteScaled(IntegerVector source, int exponent, Span<double> weights)
    {
        ReadOnlySpan<long> small = source.Small;
        double scale = Math.ScaleB(1, exponent);
        for (int k = 0; k < small.Length; k++)
            weights[k] = Snap(small[k] * scale);
        for (int k = small.Length; k < weights.Length; k++)
            weights[k] = source.SignAt(k) == 0 ? 0 : Snap(source[k], exponent);
    }
}
