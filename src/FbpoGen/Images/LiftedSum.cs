using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Programs;

namespace FbpoGen.Images;

/// <summary>
/// An exact sum over the variables of a <see cref="LiftedImage"/>, divided by two to a power. Its numbers are multiples of
/// <see cref="ImageForm.Grid"/>, and the entries add up to about 2 at most. So adding any of them is exact in doubles.
/// </summary>
/// <param name="Entries">What each variable is multiplied by.</param>
/// <param name="Constant">What is added.</param>
/// <param name="Exponent">The power.</param>
internal sealed record LiftedSum(SparseVector Entries, double Constant, int Exponent)
{
    // Whole values are this far apart at least, or else the simplex method's tolerance could hide a step between two.
    private const double ClearStep = 16 * Simplex.Tolerance;

    /// <summary>The distance between two whole values.</summary>
    public double Step => Math.ScaleB(1, -Exponent);

    /// <summary>How far it can be from the exact sum. It also covers putting one more number on the grid.</summary>
    public double Error { get; private init; }

    /// <param name="linear">For some blocks in rising order, the variable of the first item and a weight for each.</param>
    /// <param name="products">The coefficients of some later variables, in rising order.</param>
    /// <param name="constant">The constant.</param>
    /// <param name="exponent">The power, or null for the least that keeps the sum within ±1.</param>
    public static LiftedSum Of(
        List<(int First, IntegerVector Weights)> linear, SortedDictionary<int, BigInteger> products, BigInteger constant,
        int? exponent)
    {
        IEnumerable<BigInteger> sizes =
            linear.Select(block => block.Weights.SignedTotals()).Select(totals => totals.Positive - totals.Negative);
        int power = exponent ?? IntegerVector.BitLengthOf(
            sizes.Concat(products.Values).Append(constant).Select(BigInteger.Abs).Aggregate(BigInteger.Add));
        List<int> indices = [];
        List<double> values = [];
        foreach ((int first, IntegerVector weights) in linear)
        {
            // A block that is mostly there keeps its zeros, so that vector arithmetic can take it.
            double[] scaled = new double[weights.Length];
            ImageForm.WriteScaled(weights, -power, scaled);
            bool isDense = 2 * scaled.AsSpan().Count(0) < scaled.Length;
            for (int item = 0; item < scaled.Length; item++)
            {
                if (!isDense && scaled[item] == 0)
                    continue;
                indices.Add(first + item);
                values.Add(scaled[item]);
            }
        }

        indices.AddRange(products.Keys);
        values.AddRange(products.Values.Select(coefficient => ImageForm.Snap(coefficient, -power)));

        // A weight that has become zero on the grid still counts toward the error.
        int weightCount = linear.Sum(block => block.Weights.Length) + products.Count;
        return new LiftedSum(new SparseVector([.. indices], [.. values]), ImageForm.Snap(constant, -power), power)
        {
            Error = Math.ScaleB(1, -power) >= ImageForm.Grid ? 0 : (weightCount + 2) * ImageForm.Grid,
        };
    }

    /// <summary>The row that holds wherever the exact sum is within some ends, which it can reach.</summary>
    public LiftedRow Within(BigInteger? least, BigInteger? most)
    {
        double low = least is { } lowest ? ImageForm.Snap(lowest, -Exponent) - Constant - Error : -LinearProgram.Far;
        double high = most is { } highest ? ImageForm.Snap(highest, -Exponent) - Constant + Error : LinearProgram.Far;
        double margin = Step >= ClearStep ? 0 : 2 * Error + ClearStep;
        return new LiftedRow(Entries, new Interval(low, high)) { Margin = Math.Min(margin, (high - low) / 2) };
    }
}

/// <summary>Some entries whose sum is within a range at every valid selection.</summary>
internal sealed record LiftedRow(SparseVector Entries, Interval Range)
{
    /// <summary>How far inside the range a sum should be, so that the exact one is likely to be too.</summary>
    public double Margin { get; init; }
}
