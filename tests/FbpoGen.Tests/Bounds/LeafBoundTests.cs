using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using FbpoGen.Tests.Solving;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

public class LeafBoundTests
{
    // Images that came out of heavy cancellation, so that their masses and their errors are far above their size.
    private static readonly double[] Rows = [1, -1, 0.5, 2000, -1, 1, 0.25, 1000];

    [Fact]
    public void A_branch_s_corner_allows_for_the_error_of_the_items_that_are_still_open()
    {
        ChainPlan plan = Problems.Plan(Problems.PartsOf(Problems.Dense([10, 10], 3))[0], SolveMethod.Search);
        var layout = new ChainLayout([], [], [], (depth, setup) => depth == 0 ? new HeavyLevel(setup) : new LastLevel<Kernel3>(setup));
        var workspace = new Workspace(new ChainModel(plan with { Layout = layout }, VectorWidth.Scalar, Never), Never);
        workspace.Begin(0, Goal.Optimum, [SolveMethod.Search, SolveMethod.Search], long.MaxValue);
        var level = (HeavyLevel)workspace.Levels[0];

        // The positive orthant's rays are the axes. The last branch leaves out the heavier item, with the other still open.
        Assert.False(level.Exceeds());
        for (int axis = 0; axis < 3; axis++)
        {
            Rational worstGain = Of(Rows[4 + axis]) + Of(RoundBasis.ItemError(3) * Rows[7]);
            Assert.True(Of(level.Corner[axis]) + Of(level.Radius) >= worstGain);
        }
    }

    private sealed class HeavyLevel(LevelSetup setup) : OuterLevel(
        setup, new ScannedZonotope<Kernel3, ScalarLanes, ScalarLanes>(new ItemTiles(Rows, 3, VectorWidth.Scalar, null), null))
    {
        public double[] Corner { get; private set; } = [];

        public double Radius { get; private set; }

        public override bool Exceeds() => new LeafSearch<Kernel3>(this, new CornerJudge<Kernel3>(this))
            .Exceeds(new ConeTree<Kernel3>(this).Root(0, out _), from: null, share: 1);

        internal override bool Run(Subtask task) => throw new NotSupportedException();

        internal override bool Probe(ReadOnlySpan<double> point, double radius, bool isSelection)
        {
            (Corner, Radius) = (point.ToArray(), radius);
            return false;
        }
    }
}
