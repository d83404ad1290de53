using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>The selections that Search and Enumerate try when no bound rules anything out.</summary>
public class ProbeTests
{
    [Theory]
    [InlineData(SolveMethod.Search)]
    [InlineData(SolveMethod.Enumerate)]
    public void Each_point_is_within_its_radius_of_the_worst_true_one(SolveMethod method)
    {
        // Small items are rounded when they are added to the three large ones.
        var random = new Random(1);
        RecordingLevel level =
            Run(method, 9, (item, _) => random.NextInt64(-1L << 20, 1L << 20) << (item < 3 ? 40 : 0), checksPoints: true);
        Assert.True(level.Selections.Count > 50);
    }

    [Fact]
    public void A_leaf_with_too_many_branches_still_tries_every_cell()
    {
        // All the planes nearly share a line, around which lie cells too small for floating point to tell apart.
        HashSet<ulong> Tried(SolveMethod method)
        {
            var random = new Random(2);
            return Run(
                method, 16, (item, axis) =>
                    axis < 2 || item < 2 ? random.NextInt64(-1L << 60, 1L << 60) : random.Next(-9, 10), false).Selections;
        }

        Assert.Subset(Tried(SolveMethod.Search), Tried(SolveMethod.Enumerate));
    }

    private static RecordingLevel Run(SolveMethod method, int size, Func<int, int, long> weight, bool checksPoints)
    {
        IntegerForm Form(int axis) =>
            new(IntegerVector.Own(Enumerable.Range(0, size).Select(item => weight(item, axis)).ToArray()), 0);
        IntegerForm[] forms = [Form(0), Form(1), Form(2)];
        var problem = new IntegerProblem(
            [new("x", size, null), new("y", size, null)], [.. forms.Select(form => new IntegerTerm(1, [form, form]))]);
        LevelPlan[] levels = [new(0, new BlockForms(problem, 0), method, false), new(1, new BlockForms(problem, 1), method, false)];
        var layout = new ChainLayout(
            [], [], [], (depth, setup) => depth == 0 ? new RecordingLevel(setup, checksPoints) : new LastLevel<Kernel3>(setup));
        var workspace =
            new Workspace(new ChainModel(new ChainPlan(problem, levels, 0, 0, layout), VectorWidths.Widest, Never), Never);
        workspace.Begin(0, Goal.Optimum, [method, method], long.MaxValue);
        Assert.False(workspace.Levels[0].Exceeds());
        return (RecordingLevel)workspace.Levels[0];
    }

    private sealed class RecordingLevel(LevelSetup setup, bool checksPoints)
        : OuterLevel(setup, setup.Workspace.Model.Images[0].CreateZonotope<Kernel3>())
    {
        public HashSet<ulong> Selections { get; } = [];

        public override bool Exceeds() =>
            Workspace.Methods[0] == SolveMethod.Search
                ? new ConeSearch<Kernel3>(this).Exceeds()
                : new CellSearch<Kernel3>(this).Exceeds();

        internal override bool Run(Subtask task) => throw new NotSupportedException();

        internal override bool Probe(ReadOnlySpan<double> point, double radius, bool isSelection)
        {
            if (!isSelection)
                return true;
            Selections.Add(Selection[0]);
            int[] slots = [.. Enumerable.Range(0, Image.Items.Slots).Where(slot => Bits.Get(Selection, slot))];
            for (int axis = 0; checksPoints && axis < point.Length; axis++)
            {
                Rationals.Rational sum = slots.Select(slot => Of(Image.Items[slot, axis])).Sum();
                Rationals.Rational error =
                    slots.Select(slot => Of(RoundBasis.ItemError(3) * Image.Items.Masses[slot])).Sum();
                AssertWithin(sum + error, point[axis], radius);
                AssertWithin(sum - error, point[axis], radius);
            }

            return false;
        }
    }
}
