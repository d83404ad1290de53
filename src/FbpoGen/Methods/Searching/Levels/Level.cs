using System.ComponentModel;
using FbpoGen.Geometry;
using FbpoGen.Methods.Searching;
using FbpoGen.Numerics;

namespace FbpoGen.CompilerServices;

/// <summary>One block's place in the recursion, on one thread. Only generated code uses it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Level
{
    private readonly Ball[] _terms;

    private protected Level(LevelSetup setup, Zonotope zonotope)
    {
        (Workspace, Depth, Next, Zonotope) = (setup.Workspace, setup.Depth, setup.Next, zonotope);
        (Plan, Image) = (Workspace.Model.Plan.Levels[Depth], Workspace.Model.Images[Depth]);
        int terms = Workspace.Model.Coefficients.Length;
        _terms = new Ball[terms];
        Factors = new Ball[terms];
        Array.Fill(Factors, new Ball(1, 0));
        Response = new double[terms];
        Array.Fill(Response, 1);
        Witness = Next is null ? Response : new double[terms];
        Gradient = new double[zonotope.Items.Dimension];
        Vertex = new double[zonotope.Items.Dimension];
        Selection = Bits.Empty(zonotope.Items.Slots);
    }

    /// <summary>Each term's coefficient, times its factors on the blocks that are already fixed.</summary>
    public Span<Ball> Terms => _terms;

    internal Workspace Workspace { get; }

    /// <summary>0 for the outermost block.</summary>
    internal int Depth { get; }

    internal Level? Next { get; }

    internal LevelPlan Plan { get; }

    internal BlockImage Image { get; }

    internal Zonotope Zonotope { get; }

    /// <summary>
    /// Whether every block above is fixed at a real selection. If so, the level records every improvement that it finds and
    /// then answers no. Under a corner it answers yes at the first witness, or whenever it cannot prove a no.
    /// </summary>
    internal bool IsReal { get; set; }

    /// <summary>The slots that this block is fixed at, while it is fixed at a real selection.</summary>
    internal ulong[] Selection { get; }

    /// <summary>Each term's factor at the point that this block is fixed at.</summary>
    internal Ball[] Factors { get; }

    /// <summary>The gradient for this block, at the last witness of the blocks below.</summary>
    internal double[] Gradient { get; }

    /// <summary>Each term's factor at this block's best response to that gradient.</summary>
    internal double[] Response { get; }

    /// <summary>After a yes: for each term, the product of <see cref="Response"/> over this block and those below.</summary>
    internal double[] Witness { get; }

    /// <summary>After a yes: the objective at the witness, approximately.</summary>
    internal double WitnessValue { get; set; }

    private protected double[] Vertex { get; }

    /// <summary>Whether this block and those below may reach the target. A halted solve answers yes.</summary>
    public abstract bool Exceeds();

    /// <summary>Forgets what was learned during the last task.</summary>
    internal virtual void Reset()
    {
    }
}
