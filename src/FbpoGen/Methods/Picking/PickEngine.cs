using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Picking;

/// <summary>
/// Pick: branch and bound on the items of a block that chooses few, or nearly all. Its bound comes from convexity alone, so the rank
/// does not limit it.
/// </summary>
internal sealed class PickEngine : BoundedEngine
{
    private const double LargestRemainder = 1e-4;

    private readonly SpinImage _plain;
    private readonly PickedBlock _block;
    private readonly ICoreSolver _cores;
    private readonly PickTable? _table;

    /// <param name="plain">The part's image.</param>
    /// <param name="fitted">The same with its tables fitted.</param>
    /// <param name="block">The block to branch on.</param>
    /// <param name="kernels">The arithmetic.</param>
    /// <param name="cores">Solves the other blocks, unless they are read off.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public PickEngine(SpinImage plain, SpinImage fitted, PickedBlock block, MatrixKernels kernels, ICoreSolver cores, StopSignal stop)
        : base(plain.Scale)
    {
        (_plain, _block, _cores) = (plain, block, cores);

        // A remainder is bounded for all the items at once, so it must be small even beside what a few of them are worth.
        double remainders = fitted.Remainders.Sum(remainder => remainder.Mass) * block.Size / Math.Max(1, block.Places);
        bool isFitClose = remainders < LargestRemainder * fitted.Terms.Sum(term => Math.Abs(term.Coefficient));
        _table = block.LeavesLinear ? new PickTable(isFitClose ? fitted : plain, block, kernels, stop) : null;
    }

    public override ITaskWorker CreateWorker(StopSignal stop) => new PickWorker(
        _plain,
        _block,
        _table is null ? new NestedRest(_plain, _block, _cores, stop) : new LinearRest(_table, _block, _plain, stop),
        stop);

    public override void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("pick");
        writer.WriteIndices([_block.Index, _block.Sign]);
    }

    protected override Subtask Root() =>
        new PickNode(Bits.Empty(_block.Size), Indices.Below(_block.Size), double.PositiveInfinity, Share: 1).ToTask();

    protected override bool IsNode(Subtask task) => PickNode.Of(task, _block.Size) is not null;
}
