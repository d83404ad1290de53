using FbpoGen.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Geometry;

/// <summary>One block in floating point. It is immutable, and every thread's <see cref="Zonotope"/> reads it.</summary>
internal sealed class BlockImage
{
    private readonly DirectionTree? _tree;
    private readonly CoarseTiles? _coarse;

    public BlockImage(IntegerProblem problem, int block, BlockForms forms, OwnAxes ownAxes, VectorWidth width, StopSignal stop)
    {
        var basis = new RoundBasis(forms.Basis, ownAxes, stop);
        Coordinates = basis.Matrix ?? [];
        Limits = problem.Blocks[block].Limits;
        Factors = new FormImages(problem.Terms, block, forms, basis);
        int leafSize = LeafSize(problem.Blocks[block].Size, forms.Rank);
        DirectionOrder? order = UsesTree(problem.Blocks[block], forms.Rank) ? new(basis.Rows, forms.Rank, leafSize, stop) : null;
        stop.ThrowIfSet();
        Items = new ItemTiles(basis.Rows, forms.Rank, width, order?.ItemOfSlot());
        stop.ThrowIfSet();
        _tree = order is null ? null : new DirectionTree(order, Items, leafSize);
        _coarse = order is null && Limits is null && width != VectorWidth.Scalar ? new CoarseTiles(Items) : null;
    }

    /// <summary>The rows of <see cref="RoundBasis.Matrix"/>, which defines the coordinates.</summary>
    public double[][] Coordinates { get; }

    public ItemTiles Items { get; }

    public FormImages Factors { get; }

    public GroupLimits? Limits { get; }

    /// <summary>Whether a tree beats a scan. A hyperplane crosses ever more of the leaves as the dimension grows.</summary>
    public static bool UsesTree(IntegerBlock block, int rank) =>
        block.Limits is null && rank <= 8 && block.Size >= rank switch { <= 2 => 256, 3 => 1024, 4 => 8192, 5 => 32768, _ => 262144 };

    public Zonotope CreateZonotope<TKernel>()
        where TKernel : struct, IKernel => Items.Width switch
        {
            VectorWidth.Bits512 => CreateZonotope<TKernel, Doubles512, Singles512>(),
            VectorWidth.Bits256 => CreateZonotope<TKernel, Doubles256, Singles256>(),
            VectorWidth.Bits128 => CreateZonotope<TKernel, Doubles128, Singles128>(),
            _ => CreateZonotope<TKernel, ScalarLanes, ScalarLanes>(),
        };

    private static int LeafSize(int items, int rank) => items < 20_000 && rank <= 3 ? 64 : 128;

    private Zonotope CreateZonotope<TKernel, TLanes, TSingles>()
        where TKernel : struct, IKernel
        where TLanes : struct, ILanes<TLanes>
        where TSingles : struct, ILanes<TSingles>
    {
        if (Limits is not null)
            return new LimitedZonotope<TKernel, TLanes>(Items, Limits);
        return _tree is not null
            ? new TreeZonotope<TKernel, TLanes>(Items, _tree, LeafSize(Items.Items, Items.Dimension))
            : new ScannedZonotope<TKernel, TLanes, TSingles>(Items, _coarse);
    }
}
