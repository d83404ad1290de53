using System.Diagnostics;
using FbpoGen.Numerics;
using FbpoGen.Programs;

namespace FbpoGen.Methods.Linearizing;

/// <summary>
/// McCormick's rows for a product w = ab. At each corner (p, q) of the factors' ranges, (a − p)(b − q) has one sign, and it is
/// w − qa − pb + pq. The rows are exact where a factor is at an end of its range, and close in as the ranges narrow.
/// </summary>
internal static class Envelope
{
    /// <summary>Adds the rows for three columns in rising order, of which the first two are the same in a square.</summary>
    public static void Add(LinearProgram program, int left, int right, int product)
    {
        Debug.Assert(left <= right && right < product);
        for (int corner = 0; corner < LinearizeModel.RowsPerProduct; corner++)
        {
            (bool isLeftHigh, bool isRightHigh) = (corner % 2 == 1, corner >= 2);
            double p = isLeftHigh ? program.Upper[left] : program.Lower[left];
            double q = isRightHigh ? program.Upper[right] : program.Lower[right];

            // The end is rounded twice. In a square, so is the one entry, which a factor within the range multiplies.
            double size =
                Math.Abs(p * q) + (left == right ? Math.Abs(p + q) * Math.Max(program.Upper[left], -program.Lower[left]) : 0);
            double error = 2 * Rounding.Step * size + Rounding.Floor;
            Interval range = isLeftHigh == isRightHigh
                ? new Interval(-p * q - error, LinearProgram.Far)
                : new Interval(-LinearProgram.Far, -p * q + error);
            if (left == right)
                program.AddRow(new SparseSpan([left, product], [-p - q, 1]), range);
            else
                program.AddRow(new SparseSpan([left, right, product], [-q, -p, 1]), range);
        }
    }
}
