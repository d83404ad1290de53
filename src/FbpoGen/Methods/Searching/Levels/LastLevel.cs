using System.ComponentModel;
using System.Runtime.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;

namespace FbpoGen.CompilerServices;

/// <summary>The innermost block, whose best choice is read off from signs. Only generated code uses it.</summary>
/// <typeparam name="TKernel">The block's arithmetic.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LastLevel<TKernel>(LevelSetup setup)
    : Level(setup, setup.Workspace.Model.Images[setup.Depth].CreateZonotope<TKernel>())
    where TKernel : struct, IKernel
{
    // Past this, a gain could overflow. Only a far corner gets there, since a real selection's factors are within ±1.
    private const double LargestSlack = 1e100;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Exceeds()
    {
        Workspace.Meter.Spend(Zonotope.Cost);
        Span<double> gradient = Vectors<TKernel>.Row(Gradient, 0, Gradient.Length);
        (Ball constant, double slack) = Image.Factors.Collapse<TKernel>(Terms, gradient);
        Ball value = constant.Plus(Zonotope.QuickSupport(gradient, slack, Vertex));
        double threshold = Workspace.Threshold;
        bool isClose = value.Middle - value.Radius < threshold;
        bool isBounded = slack < LargestSlack;
        if (isBounded && value.IsBelow(threshold))
            return false;
        Ball tight = isBounded && isClose ? constant.Plus(Zonotope.TightSupport(Gradient, slack)) : value;
        if (isBounded && tight.IsBelow(threshold))
            return false;

        if (IsReal)
        {
            Workspace.Settle(gradient, slack);
            return Workspace.IsHalted;
        }

        Image.Factors.Estimate<TKernel>(Vectors<TKernel>.Row(Vertex, 0, Vertex.Length), Response);
        WitnessValue = value.Middle;
        Workspace.WitnessDoubt = tight.Upper - value.Middle;
        return true;
    }
}
