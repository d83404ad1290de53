using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Geometry;

/// <summary>A k-d tree over a block's item directions, with each node's box, the sum of its items and their mass.</summary>
internal sealed class DirectionTree
{
    /// <summary>
    /// An item's direction is its image over a length that is at least its mass over this, and at least every coordinate.
    /// </summary>
    public const double MassPerLength = 1024;

    public DirectionTree(DirectionOrder order, ItemTiles items, int leafSize)
    {
        int dimension = items.Dimension;
        Nodes = [.. order.Nodes];
        Additions = leafSize + order.Height;
        Boxes = new double[Nodes.Length * 2 * dimension];
        Sums = new double[Nodes.Length * dimension];
        Masses = new double[Nodes.Length];

        // Boxes hold their lowest and highest corners until the last loop.
        double[] scales = new double[leafSize];
        for (int node = Nodes.Length - 1; node >= 0; node--)
        {
            Span<double> box = Boxes.AsSpan(node * 2 * dimension, 2 * dimension), sum = Sums.AsSpan(node * dimension, dimension);
            box[..dimension].Fill(1);
            box[dimension..].Fill(-1);
            if (Nodes[node].Skip == node + 1)
                Masses[node] = DescribeLeaf(Nodes[node], items, scales, box, sum);
            for (int child = node + 1; child < Nodes[node].Skip; child = Nodes[child].Skip)
            {
                for (int i = 0; i < dimension; i++)
                {
                    box[i] = Math.Min(box[i], Boxes[child * 2 * dimension + i]);
                    box[dimension + i] = Math.Max(box[dimension + i], Boxes[(child * 2 + 1) * dimension + i]);
                    sum[i] += Sums[child * dimension + i];
                }

                Masses[node] += Masses[child];
            }
        }

        for (int start = 0; start < Boxes.Length; start += 2 * dimension)
        {
            for (int low = start, high = start + dimension; low < start + dimension; low++, high++)
                (Boxes[low], Boxes[high]) = ((Boxes[high] + Boxes[low]) / 2, (Boxes[high] - Boxes[low]) / 2 + 4 * Rounding.Step);
        }
    }

    public TreeNode[] Nodes { get; }

    /// <summary>For each node, the centre of its box and then the half-widths, which allow for rounding in the directions.</summary>
    public double[] Boxes { get; }

    public double[] Sums { get; }

    public double[] Masses { get; }

    /// <summary>The most additions that an item passes through on its way into a node's sum.</summary>
    public int Additions { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double DescribeLeaf(TreeNode leaf, ItemTiles items, Span<double> scales, Span<double> box, Span<double> sum)
    {
        double total = 0;
        int count = 0;
        for (; count < leaf.Count && items.Masses[leaf.Start + count] is > 0 and var mass; count++)
        {
            double length = mass / MassPerLength;
            for (int i = 0; i < sum.Length; i++)
                length = Larger(length, Math.Abs(items[leaf.Start + count, i]));
            scales[count] = 1 / length;
            total += mass;
        }

        for (int i = 0; i < sum.Length; i++)
        {
            double negatedLow = -1, high = -1, partial = 0;
            for (int k = 0; k < count; k++)
            {
                double coordinate = items[leaf.Start + k, i];
                (negatedLow, high) = (Larger(negatedLow, -coordinate * scales[k]), Larger(high, coordinate * scales[k]));
                partial += coordinate;
            }

            (box[i], box[sum.Length + i], sum[i]) = (-negatedLow, high, partial);
        }

        return total;
    }

#if NET10_0_OR_GREATER
    private static double Larger(double a, double b) => double.MaxNative(a, b);
#else
    private static double Larger(double a, double b) => Math.Max(a, b);
#endif
}
