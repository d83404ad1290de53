using System.ComponentModel;
using System.Runtime.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.CompilerServices;

/// <summary>A level with further blocks below it. Only generated code uses it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class OuterLevel : Level
{
    private readonly double[] _weights;
    private readonly double[] _kept;
    private bool _hasKept;
    private double _constant;

    private protected OuterLevel(LevelSetup setup, Zonotope zonotope)
        : base(setup, zonotope) => (_weights, _kept) = (new double[Factors.Length], new double[Factors.Length]);

    /// <summary>Once the task has done this much work, the level hands back what it has left.</summary>
    internal long PauseAt { get; private protected set; } = long.MaxValue;

    /// <summary>Whether the solve is halted, and this is the level that must hand back what it has left. Others answer yes.</summary>
    internal bool IsInterrupted => Workspace.IsHalted && Workspace.Leftovers.Top == Depth;

    internal bool MustPause => Workspace.Work > PauseAt || IsInterrupted;

    /// <summary>Fixes this block at a point that is known to within a radius, and asks the next level.</summary>
    /// <param name="point">A corner, or the point of <see cref="Level.Selection"/>.</param>
    /// <param name="radius">How far the true point can be, in any coordinate.</param>
    /// <param name="isSelection">Whether it is the point of the selection.</param>
    internal abstract bool Probe(ReadOnlySpan<double> point, double radius, bool isSelection);

    /// <summary>Runs a task of this level. Returns true only under <see cref="Level.IsReal"/> false, for a witness.</summary>
    internal abstract bool Run(Subtask task);

    /// <summary>Fixes this block at the selection that a nested task gives, and has the next level run the rest of it.</summary>
    internal bool RunNested(Subtask task)
    {
        (ulong[] items, long[] inner) = TaskPaths.ReadNested(task.Path, Image.Items.Items);
        Array.Clear(Selection);
        foreach (int item in Bits.Members(items))
            Bits.Set(Selection, Image.Items.SlotOf(item));
        double radius = Zonotope.Sum(Selection, Vertex);
        Workspace.Nested = task with { Path = inner };
        return Probe(Vertex, radius, isSelection: true);
    }

    /// <summary>Probes at the point of <see cref="Level.Selection"/>, and extends the witness if there is one.</summary>
    internal bool ProbeSelection<TKernel>(ReadOnlySpan<double> point, double radius)
        where TKernel : struct, IKernel => Extends<TKernel>(Probe(point, radius, isSelection: true));

    /// <summary>Tries the witness that was kept, under a corner. Neighbouring corners have nearly the same child instance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal bool RepeatsWitness<TKernel>()
        where TKernel : struct, IKernel
    {
        if (!_hasKept)
            return false;
        _kept.CopyTo(Next!.Witness.AsSpan());
        FindGradient<TKernel>();
        bool reaches = Respond<TKernel>();

        // The last block can answer this response at the cost of one scan.
        return (Next is OuterLevel ? reaches : Extends<TKernel>(Probe(Vertex, 0, isSelection: false))) && KeepWitness();
    }

    /// <summary>
    /// Keeps the witness of the blocks below for <see cref="RepeatsWitness"/>. Returns true, as the answer that it goes with.
    /// </summary>
    internal bool KeepWitness()
    {
        Next!.Witness.CopyTo(_kept.AsSpan());
        _hasKept = true;
        return true;
    }

    internal override void Reset() => _hasKept = false;

    /// <summary>Sets <see cref="Level.Gradient"/> from the next level's witness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void FindGradient<TKernel>()
        where TKernel : struct, IKernel
    {
        ReadOnlySpan<Ball> terms = Terms;
        double[] below = Next!.Witness, weights = _weights;
        for (int t = 0; t < weights.Length; t++)
            weights[t] = terms[t].Middle * below[t];
        _constant = Image.Factors.EstimateGradient<TKernel>(weights, Vectors<TKernel>.Row(Gradient, 0, Gradient.Length));
    }

    /// <summary>Extends the witness by this block's best response to <see cref="Level.Gradient"/>.</summary>
    /// <returns>Whether it seems to reach the target. Either answer is safe: a no leads to a finer search.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal bool Respond<TKernel>()
        where TKernel : struct, IKernel
    {
        Workspace.Meter.Spend(Zonotope.Cost);
        Ball support = Zonotope.QuickSupport(Gradient, 0, Vertex);
        Image.Factors.Estimate<TKernel>(Vectors<TKernel>.Row(Vertex, 0, Vertex.Length), Response);
        double[] below = Next!.Witness, response = Response, witness = Witness;
        for (int t = 0; t < witness.Length; t++)
            witness[t] = below[t] * response[t];
        WitnessValue = _constant + support.Middle;
        return WitnessValue >= Workspace.Threshold;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Extends<TKernel>(bool hasWitness)
        where TKernel : struct, IKernel
    {
        if (hasWitness)
        {
            FindGradient<TKernel>();
            Respond<TKernel>();
        }

        return hasWitness;
    }
}
