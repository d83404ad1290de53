using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// Fixes items by their gains. The objective is convex in each block, so at an optimum the block's selection is a best one for its own
/// gains. So an optimum in a region has the spins that all such selections agree on, for the gains all over that region.
/// A block that a constraint reads may not be free to take its best selection, and is left alone.
/// </summary>
internal sealed class GainRule(FreeSpins free, ItemRanges ranges, MatrixKernels kernels)
{
    /// <param name="region">The region.</param>
    /// <param name="expansion">The expansion on ranges that the optimum is within.</param>
    /// <param name="gainErrors">For each block and item, how far its gain can be from the image's.</param>
    /// <param name="decided">Receives ±1 for each free item, or 0 where its spin is not known.</param>
    public void Decide(Region region, Expansion expansion, double[][] gainErrors, Span<sbyte> decided)
    {
        // The derivatives are Gradient + 2 Square (Move + Pv + e), give or take the drift. The drift and the blur cover the rounding.
        kernels.Apply(ranges.Direction, expansion.Square, region.Pass.Move);
        kernels.Multiply(ranges.Map, region.Pass.Shape, expansion.Square);
        for (int i = 0; i < ranges.Direction.Length; i++)
        {
            ranges.Direction[i] = expansion.Gradient[i] + 2 * ranges.Direction[i];
            ranges.Doubts[i] = expansion.Drift[i] + 2 * Doubles.DotOfMagnitudes(expansion.Square[i], region.Blur);
        }

        double radius = 2 * region.Radius;
        ranges.Enclose(radius);
        for (int j = 0; j < free.Blocks.Length; j++)
        {
            FreeBlock block = free.Blocks[j];
            (ulong[] chosen, int[] items) = block.Fixing;
            if (block.Source.IsConstrained)
            {
                block.Of(decided).Clear();
                continue;
            }

            // Each range takes the place of the numbers that it is made from.
            Span<double> lowest = block.Of<double>(ranges.Middles), highest = block.Of<double>(ranges.Squares);
            for (int k = 0; k < items.Length; k++)
            {
                double gain = lowest[k];
                double doubt =
                    (radius * Math.Sqrt(highest[k]) + ranges.Margins[block.First + k] + gainErrors[j][items[k]]) * Rounding.Up;
                bool isKnown = double.IsFinite(gain) && double.IsFinite(doubt);
                (lowest[k], highest[k]) = isKnown ? (gain - doubt, gain + doubt) : (double.MinValue, double.MaxValue);
            }

            Greedy.Decide(items is [] ? null : block.Source.Limits?.Given(chosen, items), lowest, highest, block.Of(decided));
        }
    }
}
