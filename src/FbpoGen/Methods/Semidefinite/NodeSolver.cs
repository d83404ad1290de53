using System.Diagnostics;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>
/// Bounds one node, in rounds. A round moves the vectors, reprices the triangles and adds the violated ones. Rounds go on for as long
/// as they are on course to rule the node out. One instance serves one thread.
/// </summary>
internal sealed class NodeSolver
{
    private const int StepsPerRound = 6, NewPerSpin = 4, LeastRounds = 3, RootRounds = 30, MostRounds = 40;

    // A node is on course if this many more rounds like the last would rule it out.
    private const double Hope = 3;

    // In units of a typical coupling.
    private const double Stiffness = 3;

    // Stiff prices move fast, but leave the duals inexact. Settling takes a few longer rounds with ever softer ones.
    private const int SettlingRounds = 4, SettlingSteps = 14;
    private const double Softening = 0.4;

    // The bounds of nodes with this share of the tree are the ones that a stopped solve reports.
    private const double LargeShare = 1.0 / 16;

    private readonly VectorProgram _program;
    private readonly VectorAscent _ascent;
    private readonly Separator _separator = new();
    private readonly DualProof _proof;
    private readonly StopSignal _stop;

    public NodeSolver(CouplingImage image, MatrixKernels kernels, int dimension, StopSignal stop)
    {
        Form = new NodeForm(image);
        _program = new VectorProgram(Form, kernels, image.Count, dimension);
        _ascent = new VectorAscent(_program, Form, image.Count, dimension);
        (_proof, _stop) = (new DualProof(kernels, image.Count, stop), stop);
    }

    public NodeForm Form { get; }

    /// <summary>The inner products of the last node's vectors.</summary>
    public Matrix Products => _program.Products;

    public ReadOnlySpan<double> Duals => _ascent.Here.Duals.AsSpan(0, Form.Count);

    /// <summary>The work on the last node.</summary>
    public long Work { get; private set; }

    /// <summary>The node with a bound of its own, and its solution. Null when that bound is below the threshold.</summary>
    public SemidefiniteNode? Tighten(SemidefiniteNode node, double threshold)
    {
        Form.Load(node);
        _ascent.Load(node);
        Work = 30L * node.Literals.Length * node.Literals.Length;
        double stiffness = Stiffness * Form.TypicalCoupling, before = double.PositiveInfinity;
        int leastRounds = node.Triangles is [] ? RootRounds : LeastRounds;
        for (int round = 1; round <= MostRounds && !_stop.IsSet; round++)
        {
            double estimate = Iterate(StepsPerRound, stiffness);
            bool hasRoom = estimate + _ascent.Drift * node.Count / 2 < threshold;
            if (IsRuledOut(estimate, threshold) || (hasRoom && Settle(stiffness, threshold)))
                return null;
            bool isOnCourse = estimate - Hope * Math.Max(before - estimate, 0) < threshold;
            if (round >= leastRounds && !isOnCourse)
                break;
            before = estimate;
            _separator.AddTo(Form.Triangles, Products, NewPerSpin * node.Count);
            Work += Separator.Work(node.Count);
        }

        if (node.Share >= LargeShare && Settle(stiffness, threshold))
            return null;
        double bound = Math.Min(node.Bound, Bound());
        return bound < threshold ? null : node with { Bound = bound, Vectors = _ascent.Save(), Triangles = [.. Form.Triangles] };
    }

    // Returns what the bound would be if the duals were exact.
    private double Iterate(int steps, double stiffness)
    {
        _program.Stiffness = stiffness;
        Work += _ascent.Climb(steps) * _program.Work;
        _program.UpdatePrices();
        return Form.PricedConstant() + _ascent.Here.SumOfDuals(Form.Count);
    }

    // Returns whether that rules the node out.
    private bool Settle(double stiffness, double threshold)
    {
        for (int round = 0; round < SettlingRounds && !_stop.IsSet; round++)
        {
            stiffness *= Softening;
            if (IsRuledOut(Iterate(SettlingSteps, stiffness), threshold))
                return true;
        }

        return false;
    }

    // Tries nearly the largest shift that the room below the threshold allows.
    private bool IsRuledOut(double estimate, double threshold)
    {
        if (!(estimate < threshold))
            return false;
        Work += DualProof.Work(Form.Count);
        double shift = 0.99 * (threshold - estimate) / Form.Count;
        return _proof.TryBound(Form.WriteNegated, Duals, shift) is { } bound && WithConstant(bound) < threshold;
    }

    private double Bound()
    {
        (double bound, int trials) = _proof.Bound(Form.WriteNegated, Duals, _ascent.Drift);
        Work += trials * DualProof.Work(Form.Count);
        return WithConstant(bound);
    }

    private double WithConstant(double bound)
    {
        Debug.Assert(Form.Triangles.All(triangle => !(triangle.Price < 0)), "A negative price would lower valid selections' values.");
        return Math.BitIncrement(Form.PricedConstant() + bound);
    }
}
