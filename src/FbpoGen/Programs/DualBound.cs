using System.Diagnostics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Programs;

/// <summary>
/// A proved bound on a program, from any prices y on its rows. The objective is Σ yᵢ × (row i's sum) + Σ dⱼ × (column j), where
/// d = c − Aᵀy, and each summand is largest at an end of its range. The method is that of Neumaier and Shcherbina, "Safe bounds in
/// linear and mixed-integer linear programming" (2004). Every column must be within ±1. One instance serves one thread.
/// </summary>
internal sealed class DualBound(LinearProgram program)
{
    private Scratch _gains;

    /// <summary>
    /// The d of the last bound. At any feasible point, the objective is at most that bound, less |dⱼ| times the distance of any column
    /// j from the end that it prefers.
    /// </summary>
    public ReadOnlySpan<double> Gains => _gains.Take<double>(program.Columns);

    /// <summary>How much of the last bound is there for rounding.</summary>
    public double Error { get; private set; }

    /// <summary>No feasible point is worth more than this. It is infinite if the prices are not finite.</summary>
    public double Prove(ReadOnlySpan<int> rows, ReadOnlySpan<double> prices)
    {
        Span<double> gains = _gains.Take<double>(program.Columns);
        program.Costs.CopyTo(gains);
        return Bound(gains, rows, prices);
    }

    /// <summary>Whether the prices prove that no point is feasible, by bounding the objective 0 below 0.</summary>
    public bool Refutes(ReadOnlySpan<int> rows, ReadOnlySpan<double> prices)
    {
        Span<double> gains = _gains.Take<double>(program.Columns);
        gains.Clear();
        return Bound(gains, rows, prices) < 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Bound(Span<double> gains, ReadOnlySpan<int> rows, ReadOnlySpan<double> prices)
    {
        // Each d passes through a rounding for each row. No row's entries add up to more than Far.
        double mass = Doubles.SumOfMagnitudes(gains) + LinearProgram.Far * Doubles.SumOfMagnitudes(prices);
        double sum = 0, size = 0;
        for (int q = 0; q < rows.Length; q++)
        {
            Debug.Assert(Doubles.SumOfMagnitudes(program.EntriesOf(rows[q]).Values) <= LinearProgram.Far);
            program.AddScaled(gains, rows[q], -prices[q]);
            double most = prices[q] * (prices[q] > 0 ? program.RangeOf(rows[q]).High : program.RangeOf(rows[q]).Low);
            (sum, size) = (sum + most, size + Math.Abs(most));
        }

        ReadOnlySpan<double> lower = program.Lower, upper = program.Upper;
        for (int j = 0; j < gains.Length; j++)
        {
            double most = Math.Max(gains[j] * lower[j], gains[j] * upper[j]);
            (sum, size) = (sum + most, size + Math.Abs(most));
        }

        Error = ((rows.Length + 2) * mass + (rows.Length + gains.Length + 3.0) * size) * Rounding.Step + Rounding.Floor;
        return double.IsFinite(sum + Error) ? sum + Error : double.PositiveInfinity;
    }
}
