using System.Numerics;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>Runs the tasks of a <see cref="SemidefiniteEngine"/>, depth first.</summary>
internal sealed class SemidefiniteWorker(CouplingImage image, MatrixKernels kernels, int dimension, StopSignal stop) : ITaskWorker
{
    private const int Roundings = 4;

    private readonly NodeSolver _solver = new(image, kernels, dimension, stop);
    private readonly Stack<SemidefiniteNode> _open = [];
    private Incumbent _best = null!;

    public TaskOutcome Run(TaskOrder order)
    {
        _best = new Incumbent(order, image.Scale);
        _open.Clear();
        _open.Push(SemidefiniteNode.Read(order.Task, image.Count, dimension)!);
        while (_open.Count > 0 && (_best.HasBudget || _best.Nodes == 0) && !stop.IsSet)
            Visit(_open.Pop());
        return _best.ToOutcome([.. _open.Select(node => node.ToTask())]);
    }

    private void Visit(SemidefiniteNode node)
    {
        double threshold = image.Threshold(_best.Target);
        if (node.Bound < threshold)
            return;
        _best.Nodes++;

        // Where rounding errors keep a bound from deciding, the branches go on until one selection is left.
        if (node.Count == 1)
        {
            _best.ExactFallbacks++;
            Offer(node, [1]);
            return;
        }

        SemidefiniteNode? tighter = _solver.Tighten(node, threshold);
        _best.Work += _solver.Work;
        if (tighter is null)
            return;
        Round(tighter, threshold);
        Merger likelier = ChooseBranch();
        _open.Push(tighter.Child(likelier with { Sign = -likelier.Sign }));
        _open.Push(tighter.Child(likelier));
    }

    // Each spin takes the side of one spin's vector that its own is on, and then flips while that gains.
    private void Round(SemidefiniteNode node, double threshold)
    {
        Matrix couplings = _solver.Form.Couplings;
        double[] spins = new double[node.Count], fields = new double[node.Count];
        for (int rounding = 0; rounding < Roundings; rounding++)
        {
            _solver.Products[SplitMix.Sample(Roundings * node.Triangles.Length + rounding, node.Count)].CopyTo(spins);
            Doubles.ReplaceBySigns(spins);
            kernels.Apply(fields, couplings, spins);
            for (int turn = 0, unchanged = 0; unchanged < node.Count && turn < 20 * node.Count; turn++, unchanged++)
            {
                int spin = turn % node.Count;
                if (spins[spin] * fields[spin] >= 0)
                    continue;
                (spins[spin], unchanged) = (-spins[spin], 0);
                Doubles.AddScaled(fields, couplings[spin], 2 * spins[spin]);
            }

            if (_solver.Form.Constant + Doubles.Dot(spins, fields) >= threshold)
                Offer(node, spins);
        }
    }

    private void Offer(SemidefiniteNode node, double[] spins)
    {
        ulong[] chosen = image.ToSelection(spin => node.Literals[spin].Sign * spins[node.Literals[spin].Spin] > 0);
        BigInteger value = image.Part.Evaluate(chosen);
        _best.Work += 30L * image.Entries;
        _best.Offer(new Candidate(value, [chosen]));
    }

    // Tying two vectors that are far from parallel costs both children much, and more so the harder they are held.
    private Merger ChooseBranch()
    {
        Matrix products = _solver.Products;
        ReadOnlySpan<double> duals = _solver.Duals;
        (Merger best, double bestScore) = (new Merger(0, 1, 1), double.NegativeInfinity);
        for (int kept = 0; kept < products.Rows; kept++)
        {
            for (int gone = kept + 1; gone < products.Rows; gone++)
            {
                double score = Math.Sqrt(Math.Max(0, 1 - Math.Abs(products[kept, gone]))) * duals[kept] * duals[gone];
                if (score > bestScore)
                    (best, bestScore) = (new Merger(kept, gone, products[kept, gone] < 0 ? -1 : 1), score);
            }
        }

        return best;
    }
}
