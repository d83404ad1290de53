using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// Where a pass leaves room for the target. Each selection of the node that reaches it has z = Middle + Pv + e, with |v| ≤ Radius and
/// |e| ≤ Blur in each coordinate. Here v is Lᵀy − w, in the symbols of <see cref="RoundForm"/>. One instance serves one thread.
/// </summary>
internal sealed class Region(Axes axes, MatrixKernels kernels)
{
    private readonly double[] _image = new double[axes.Forms];

    public Pass Pass { get; private set; } = null!;

    public double Radius { get; private set; }

    public double[] Middle { get; } = new double[axes.Forms];

    /// <summary>It also covers the rounding of two inner products in turn with the middle, and of one with each column of P.</summary>
    public double[] Blur { get; } = new double[axes.Forms];

    /// <summary>For each axis a, |Pᵀa|: how far it moves with v.</summary>
    public double[] Spreads { get; } = new double[axes.Count];

    public void Load(Pass pass, ReadOnlySpan<double> centre, double threshold)
    {
        Pass = pass;
        Radius = Math.Sqrt(Math.Max(0, pass.Certificate.Bound - threshold)) * Rounding.Up;
        pass.Shape.ColumnNorms(Spreads.AsSpan(0, axes.Forms));

        // Row i of PLᵀ misses that of R by a multiple of |Pᵢ|‖L‖, and it is applied to y. The products with w and v are rounded too.
        double longest = pass.Certificate.FactorNorm * Math.Sqrt(pass.Ellipsoid.Total) + Doubles.Norm(pass.Pull) + Radius;
        for (int i = 0; i < axes.Forms; i++)
        {
            Middle[i] = centre[i] + pass.Move[i];
            Blur[i] = (3 * axes.Forms + 8) * Rounding.Step * (Spreads[i] * longest + Math.Abs(centre[i])) + Rounding.LeastMass;
        }

        for (int axis = axes.Forms; axis < axes.Count; axis++)
        {
            kernels.Apply(_image, pass.Shape, axes.All[axis]);
            Spreads[axis] = Doubles.Norm(_image);
        }
    }

    public double MiddleAlong(int axis) => axis < axes.Forms ? Middle[axis] : Doubles.Dot(axes.All[axis], Middle);

    /// <summary>Cuts the node's ranges down to the region's. False when one of them is then empty.</summary>
    public bool Narrow(RelaxNode node)
    {
        for (int axis = 0; axis < axes.Count; axis++)
        {
            double blur = axis < axes.Forms ? Blur[axis] : Doubles.DotOfMagnitudes(axes.All[axis], Blur);
            if (!node.Narrow(axis, MiddleAlong(axis), (Spreads[axis] * Radius + blur) * Rounding.Up))
                return false;
        }

        return true;
    }
}
