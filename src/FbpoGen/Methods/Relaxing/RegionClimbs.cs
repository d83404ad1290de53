using FbpoGen.Heuristics;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>Climbs from where the relaxation of a node is largest. One instance serves one thread.</summary>
/// <param name="model">The part.</param>
/// <param name="lifted">Its lifted image, if it has constraints.</param>
/// <param name="stop">Cuts a climb short.</param>
internal sealed class RegionClimbs(RelaxModel model, LiftedImage? lifted, StopSignal stop)
{
    private readonly Alternation _alternation = new(model.Image, model.Kernels);
    private readonly ConstrainedClimb? _constrained = lifted is null ? null : new(lifted);

    /// <summary>The work done so far.</summary>
    public long Work => _alternation.Work + (_constrained?.Work ?? 0);

    /// <summary>Deep in the tree, where rounds are cheap, only some nodes climb.</summary>
    /// <param name="region">The node's region.</param>
    /// <param name="node">The node.</param>
    /// <param name="spins">The relaxation's spin for each of its free items.</param>
    /// <param name="incumbent">Is offered what is found.</param>
    public void Climb(Region region, RelaxNode node, double[] spins, Incumbent incumbent)
    {
        var random = new SplitMix(BitConverter.DoubleToUInt64Bits(node.Bound));
        bool isNearRoot = node.Share > 1.0 / 16;
        if (!isNearRoot && Math.Abs(random.NextSigned()) > 0.2 * node.Weights.Length / model.Items + 0.02)
            return;
        if (_constrained is null)
            ClimbFreely(region, ref random, incumbent);
        else
            ClimbWithin(node, spins, _constrained, incumbent);
    }

    private void ClimbWithin(RelaxNode node, double[] spins, ConstrainedClimb climb, Incumbent incumbent)
    {
        (int variable, int free) = (0, 0);
        foreach (sbyte[] block in node.Spins)
        {
            foreach (sbyte spin in block)
                climb.Start[variable++] = (1 + (spin == 0 ? spins[free++] : spin)) / 2;
        }

        incumbent.Offer(climb.Beat(Array.ConvertAll(node.Spins, block => Fixing.Of(block).Free), incumbent.Value, stop));
    }

    // From the region's middle, and from a random point of it.
    private void ClimbFreely(Region region, ref SplitMix random, Incumbent incumbent)
    {
        double[] steps = new double[region.Middle.Length], point = new double[steps.Length];
        foreach (ref double step in steps.AsSpan())
            step = random.NextSigned() * region.Radius * Math.Sqrt(3.0 / steps.Length);
        model.Kernels.Combine(point, steps, region.Pass.Shape);
        Doubles.AddScaled(point, region.Middle, 1);
        foreach (double[] start in (double[][])[region.Middle, point])
        {
            _alternation.ClimbFrom(start, stop);
            incumbent.Offer(_alternation.Beat(incumbent.Value));
        }
    }
}
