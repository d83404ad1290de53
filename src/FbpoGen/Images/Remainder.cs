using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;

namespace FbpoGen.Images;

/// <summary>
/// What a low-rank fit leaves out of a table. It adds Σ entry(k₁, …, kₛ) · s¹[k₁] ⋯ sˢ[kₛ] to the objective, times the forms that
/// all the table's terms share. The last index of each mode stands for the constant 1.
/// </summary>
/// <param name="table">The entries.</param>
/// <param name="blocks">The block of each mode.</param>
/// <param name="shared">The block and the weights of each shared form.</param>
internal sealed class Remainder(FloatTable table, int[] blocks, (int Block, double[] Weights)[] shared)
{
    /// <summary>The sum of the entries' magnitudes.</summary>
    public double Mass { get; } = Doubles.SumOfMagnitudes(table.Entries);

    public long Entries => table.Entries.Length;

    /// <summary>
    /// Bounds what this can add to or take from any selection that has the fixed spins. Fixed items' entries are summed with their
    /// signs, so they mostly cancel, and the bound shrinks as items are fixed.
    /// </summary>
    /// <param name="spins">For each block and item: ±1 if it is fixed, and 0 if it is free.</param>
    /// <param name="gainErrors">For each block and item. Those of the free items grow by what this can add to their gains.</param>
    public double Bound(sbyte[][] spins, double[][] gainErrors)
    {
        FloatTable rest = table;
        for (int mode = 0; mode < blocks.Length; mode++)
            rest = WithFixed(rest, mode, spins[blocks[mode]]);

        // An entry passes through at most one addition for each index of each mode. Adding up magnitudes is covered by Up.
        double rounding = table.Shape.Sum() * Rounding.Step * Mass;
        double bound = Doubles.SumOfMagnitudes(rest.Entries) * Rounding.Up + rounding;
        for (int mode = 0; mode < blocks.Length; mode++)
        {
            double[] masses = SliceMasses(rest, mode);
            sbyte[] own = spins[blocks[mode]];
            for (int item = 0, free = 0; item < own.Length; item++)
                gainErrors[blocks[mode]][item] += own[item] == 0 ? masses[free++] * Rounding.Up + rounding : 0;
        }

        // A shared form is within ±1, so it leaves the bounds above as they are.
        foreach ((int block, double[] weights) in shared)
            Doubles.AddScaledMagnitudes(gainErrors[block], weights, bound * Rounding.Up);
        return bound;
    }

    // The table with only the free indices of a mode, and the fixed ones added to its constant.
    private static FloatTable WithFixed(FloatTable table, int mode, sbyte[] spins)
    {
        var view = new Unfolding(table.Shape, mode);
        int size = spins.AsSpan().Count((sbyte)0) + 1;
        if (size == view.Size)
            return table;
        double[] entries = new double[view.Before * size * view.After];
        for (int before = 0; before < view.Before; before++)
        {
            for (int k = 0, free = 0; k < view.Size; k++)
            {
                int spin = k < spins.Length ? spins[k] : 1, place = spin == 0 ? free++ : size - 1;
                Doubles.AddScaled(
                    entries.AsSpan((before * size + place) * view.After, view.After), table.Run(view, before, k), spin < 0 ? -1 : 1);
            }
        }

        return new FloatTable([.. table.Shape.Select((length, j) => j == mode ? size : length)], entries);
    }

    private static double[] SliceMasses(FloatTable table, int mode)
    {
        var view = new Unfolding(table.Shape, mode);
        double[] masses = new double[view.Size];
        for (int before = 0; before < view.Before; before++)
        {
            if (view.After == 1)
                Doubles.AddScaledMagnitudes(masses, table.Entries.AsSpan(before * view.Size, view.Size), 1);
            for (int k = 0; k < view.Size && view.After > 1; k++)
                masses[k] += Doubles.SumOfMagnitudes(table.Run(view, before, k));
        }

        return masses;
    }
}
