using System.Diagnostics;
using System.Runtime.CompilerServices;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// Lists the selections of a core that its <see cref="CoreForm"/> leaves room for, and evaluates those exactly. The spins are set from
/// the last to the first, so that each completes one square, as in sphere decoding. Once a block is complete, what it leaves of its
/// budgets is known, and is charged too. That is what a relaxation cannot see of a knapsack. One instance serves one thread.
/// </summary>
internal sealed class CoreWalk(RelaxModel model, FreeSpins free, StopSignal stop)
{
    private const long StepWork = 25;

    private readonly WorkMeter _meter = new(stop);
    private readonly CoreForm _form = new(model.Image.Forms, model.Kernels);
    private readonly Matrix _along = new(model.Axes.Count, CoreForm.MostItems);
    private readonly double[] _spins = new double[CoreForm.MostItems], _point = new double[model.Image.Forms];
    private readonly double[] _blurs = new double[model.Axes.Count];

    // For each item, the priced axes whose value is known once it is set.
    private readonly List<int>[] _completed = Array.ConvertAll(new int[CoreForm.MostItems], _ => new List<int>());
    private Lagrangian _lagrangian = null!;
    private Incumbent _incumbent = null!;
    private int[] _order = [];
    private long _workLimit;
    private double _room;

    private bool HasTime => _meter.Work < _workLimit && !_meter.IsStopped;

    /// <summary>Offers the best selection of a node. False if it gives up first.</summary>
    /// <param name="node">The node, whose free items are loaded.</param>
    /// <param name="lagrangian">Its Lagrangian, with its prices set.</param>
    /// <param name="incumbent">Is offered what is found, and is charged the work.</param>
    /// <param name="workLimit">The work after which it gives up.</param>
    public bool TrySettle(RelaxNode node, Lagrangian lagrangian, Incumbent incumbent, long workLimit)
    {
        // The items that cost most to flip are set first, so that the tree is thin where its steps are dear.
        (_lagrangian, _incumbent) = (lagrangian, incumbent);
        _order = [.. free.Blocks.OrderByDescending(block => block.Count)
            .SelectMany(block => Enumerable.Range(block.First, block.Count).OrderBy(item => node.Weights[item]))];
        incumbent.Work += 20_000 + (long)_order.Length * _order.Length * (3 + (model.Image.Forms + _order.Length) / 16);
        if (!_form.TryLoad(free, _order, lagrangian, node.Weights))
            return false;

        LoadAxes();
        (_workLimit, _room) = (workLimit, _form.Bound - incumbent.Threshold);
        _meter.Restart();
        Descend(_order.Length - 1, spent: 0);
        incumbent.Work += _meter.Work;
        return HasTime;
    }

    private void LoadAxes()
    {
        Array.ForEach(_completed, axes => axes.Clear());
        for (int p = 0; p < _lagrangian.Priced.Length; p++)
        {
            Span<double> along = _along[p][.._order.Length];
            model.Kernels.Combine(along, _lagrangian.Directions[p], _form.Weights);
            double size = Math.Abs(_lagrangian.Offsets[p]) + _lagrangian.Halves[p]
                + Doubles.DotOfMagnitudes(_lagrangian.Directions[p], free.Reach);
            _blurs[p] = (model.Image.Forms + _order.Length + 4) * Rounding.Step * size;
            _completed[Math.Max(0, along.IndexOfAnyExcept(0))].Add(p);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(int item, double spent)
    {
        if (item < 0)
        {
            Evaluate();
            return;
        }

        _meter.Spend(StepWork);
        Span<double> row = _form.Factor[item];
        double rest = Doubles.Dot(row[(item + 1)..], _spins.AsSpan(item + 1)) - _form.Pull[item];
        double spin = rest > 0 ? -1 : 1;
        for (int turn = 0; turn < 2 && HasTime; turn++, spin = -spin)
        {
            double miss = rest + spin * row[item], total = spent + miss * miss;
            if (total > _room)
                return;
            _spins[item] = spin;
            total += _completed[item].Count == 0 ? 0 : Charge(item);
            if (!(total > _room))
                Descend(item - 1, total);
        }
    }

    // The Lagrangian has μ(h² − offset²) more than the objective for each priced axis. Outside its range is no part of the node.
    private double Charge(int item)
    {
        double charge = 0;
        foreach (int p in _completed[item])
        {
            Debug.Assert(_lagrangian.Prices[p] >= 0, "Only then is the Lagrangian above the objective.");
            double offset = Math.Abs(_lagrangian.Offsets[p] + Doubles.Dot(_along[p][item.._order.Length], _spins.AsSpan(item)));
            double half = _lagrangian.Halves[p], farthest = offset + _blurs[p];
            if (offset - _blurs[p] > half)
                return double.PositiveInfinity;
            charge += Math.Max(0, _lagrangian.Prices[p] * (half - farthest) * (half + farthest));
        }

        return charge / Rounding.Up;
    }

    private void Evaluate()
    {
        SpinImage image = model.Image;
        model.Kernels.Apply(_point, _form.Weights, _spins.AsSpan(0, _order.Length));
        Doubles.AddScaled(_point, free.Centre, 1);
        _meter.Spend(StepWork * image.Forms);
        if (image.Value(_point) + image.Errors.Value < _incumbent.Threshold
            || !Array.TrueForAll(image.Constraints, next => next.Allows(_point)))
            return;

        bool[] isTaken = new bool[_order.Length];
        for (int k = 0; k < _order.Length; k++)
            isTaken[_order[k]] = _spins[k] > 0;
        ulong[][] selections = Array.ConvertAll(free.Blocks, block => block.Fixing.With(k => isTaken[block.First + k]));

        _meter.Spend(2000 + image.Entries);
        _incumbent.ExactFallbacks++;
        if (free.Blocks.Zip(selections).All(pair => pair.First.Source.Limits?.Allow(pair.Second) != false))
            _incumbent.Offer(image.Problem.CandidateOf(selections));
        _room = _form.Bound - _incumbent.Threshold;
    }
}
