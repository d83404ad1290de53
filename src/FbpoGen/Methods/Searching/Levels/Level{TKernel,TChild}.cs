using System.ComponentModel;
using System.Runtime.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Scheduling;

namespace FbpoGen.CompilerServices;

/// <summary>
/// Visits one block's cones or cells, as the plan says, and asks its child about each. Only generated code uses it.
/// </summary>
/// <typeparam name="TKernel">The block's arithmetic.</typeparam>
/// <typeparam name="TChild">Forms the child instance.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Level<TKernel, TChild>(LevelSetup setup)
    : OuterLevel(setup, setup.Workspace.Model.Images[setup.Depth].CreateZonotope<TKernel>())
    where TKernel : struct, IKernel
    where TChild : struct, IChild
{
    private ConeSearch<TKernel>? _cones;
    private CellSearch<TKernel>? _cells;

    private ConeSearch<TKernel> Cones => _cones ??= new ConeSearch<TKernel>(this);

    private CellSearch<TKernel> Cells => _cells ??= new CellSearch<TKernel>(this);

    /// <inheritdoc/>
    public override bool Exceeds()
    {
        if (Workspace.Nested is { } task)
        {
            Workspace.Nested = null;
            return Run(task);
        }

        if (Depth > 0 && Workspace.Model.RangeFrom(Depth).IsBelow(Terms, Workspace.Threshold))
            return false;
        PauseAt = Workspace.Leftovers.PauseFor(this);
        return Workspace.Methods[Depth] == SolveMethod.Search ? Cones.Exceeds() : Cells.Exceeds();
    }

    internal override bool Run(Subtask task)
    {
        if (TaskPaths.IsNested(task.Path))
            return RunNested(task);
        PauseAt = Workspace.Leftovers.StartTop(Depth);
        return Workspace.Methods[Depth] == SolveMethod.Search ? Cones.Run(task) : Cells.Run(task);
    }

    internal override void Reset()
    {
        base.Reset();
        _cones?.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override bool Probe(ReadOnlySpan<double> point, double radius, bool isSelection)
    {
        Image.Factors.Enclose<TKernel>(point[..Vectors<TKernel>.Length(point.Length)], radius, Factors);
        Next!.IsReal = isSelection && IsReal;
        return TChild.Exceeds(Terms, Factors, Next);
    }
}
