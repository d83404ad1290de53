using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>
/// Arithmetic on a vector for each spin. They are held one coordinate after another, so that a SIMD register holds several spins.
/// </summary>
internal static class SpinVectors
{
    /// <summary>
    /// A multiple of 8, and at least √(2n). The plain relaxation has an optimum of that rank (Barvinok and Pataki).
    /// </summary>
    public static int DimensionFor(int spins) => 8 * (int)Math.Ceiling(Math.Sqrt(2.0 * spins) / 8);

    /// <summary>The length of a coordinate's run. Past the last spin it holds zeros.</summary>
    public static int RunFor(int spins) => (spins + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>Writes vectors + step × move, with each spin's vector scaled to length 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance(double[] target, double[] vectors, double[] move, double step, int run, int length)
    {
        for (int first = 0; first < run; first += Vector<double>.Count)
        {
            var squares = new Vector<double>(Rounding.Floor);
            for (int at = first; at < length; at += run)
            {
                Vector<double> moved = new Vector<double>(vectors, at) + new Vector<double>(move, at) * step;
                squares += moved * moved;
                moved.CopyTo(target, at);
            }

            Vector<double> scales = Vector<double>.One / Vector.SquareRoot(squares);
            for (int at = first; at < length; at += run)
                (new Vector<double>(target, at) * scales).CopyTo(target, at);
        }
    }

    /// <summary>Takes from each spin's pull its part along the spin's unit vector, and writes the size of that part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Project(double[] pulls, double[] vectors, double[] along, int run, int length)
    {
        for (int first = 0; first < run; first += Vector<double>.Count)
        {
            Vector<double> dots = default;
            for (int at = first; at < length; at += run)
                dots += new Vector<double>(pulls, at) * new Vector<double>(vectors, at);
            dots.CopyTo(along, first);
            for (int at = first; at < length; at += run)
                (new Vector<double>(pulls, at) - new Vector<double>(vectors, at) * dots).CopyTo(pulls, at);
        }
    }

    /// <summary>Multiplies each spin's vector by its own scale, and all by a common one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double[] vectors, double[] scales, double common, int run, int length)
    {
        for (int first = 0; first < run; first += Vector<double>.Count)
        {
            Vector<double> own = new Vector<double>(scales, first) * common;
            for (int at = first; at < length; at += run)
                (new Vector<double>(vectors, at) * own).CopyTo(vectors, at);
        }
    }
}
