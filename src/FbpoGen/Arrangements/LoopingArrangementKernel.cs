using FbpoGen.CompilerServices;

namespace FbpoGen.Arrangements;

/// <summary>The kernel for any dimension.</summary>
internal readonly struct LoopingArrangementKernel : IArrangementKernel
{
    public static void Eliminate(
        ReadOnlySpan<double> rows, ReadOnlySpan<double> pivot, int column, double divisor, Span<double> result)
    {
        double lead = pivot[column];
        for (int at = 0; at < rows.Length; at += pivot.Length)
        {
            double entry = rows[at + column];
            for (int j = 0; j < pivot.Length; j++)
                result[at + j] = (rows[at + j] * lead - entry * pivot[j]) / divisor;
        }
    }
}
