using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// One round on a node: it improves the multipliers, narrows the ranges and fixes items. Fixed items shrink the ellipsoid, which
/// shrinks the next round's region. One instance serves one thread.
/// </summary>
internal sealed class Tightener
{
    // The remainders are bounded afresh for a node once they make up this share of its gap.
    private const double NoticeableRemainder = 0.01;

    // A weight is kept at this share of the mean at least, and a price at what adds this share of the gap.
    private const double LeastWeight = 1e-7, LeastPrice = 1e-3;

    private readonly RelaxModel _model;
    private readonly Lagrangian _lagrangian;
    private readonly Merit _merit;
    private readonly MultiplierSearch _search;
    private readonly Region _region;
    private readonly GainRule _byGain;
    private readonly CostRule _byCost;
    private readonly Matrix _scratch;
    private readonly double[] _reaches;

    public Tightener(RelaxModel model, StopSignal stop)
    {
        _model = model;
        Free = new FreeSpins(model.Image, model.Kernels);
        Expansion = new Expansion(model.Image, model.Image.Terms, model.Kernels);
        Sides = Array.ConvertAll(model.Sides, side => side.Expand(model.Image, model.Kernels));
        _lagrangian = new Lagrangian(model.Axes, Sides, model.Kernels);
        _merit = new Merit(Free, _lagrangian, model, stop);
        _search = new MultiplierSearch(_merit, model);
        _region = new Region(model.Axes, model.Kernels);
        var ranges = new ItemRanges(Free, model.Image.Forms, model.Items);
        _byGain = new GainRule(Free, ranges, model.Kernels);
        _byCost = new CostRule(Free, ranges, model.Kernels, model.Image.Forms);
        _scratch = new Matrix(model.Axes.Others.Rows, FreeSpins.RunLength);
        _reaches = new double[model.Axes.Others.Rows];
    }

    public FreeSpins Free { get; }

    public Expansion Expansion { get; }

    public ExpandedSide[] Sides { get; }

    /// <summary>The last round's region. Null when floating point failed, or the solve was stopped first.</summary>
    public Region? Region { get; private set; }

    /// <summary>The relaxation's spin for each item that the last round left free.</summary>
    public double[] Spins { get; private set; } = [];

    /// <summary>The work done so far.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// Loads a node's free items, and cuts its ranges down to what those reach. False when it has no valid selection.
    /// </summary>
    public bool TryLoad(RelaxNode node)
    {
        Free.Load(node.Spins);
        Work += _model.Image.Entries / 4 + 5L * _model.Items + Free.Entries * (8 + _reaches.Length) / 16;
        if (!Array.TrueForAll(Free.Blocks, block => block.Source.Limits?.CanComplete(block.Fixing.Chosen, block.Fixing.Free) != false))
            return false;
        Axes axes = _model.Axes;
        for (int form = 0; form < axes.Forms; form++)
        {
            if (!node.Narrow(form, Free.Centre[form], Free.Reach[form]))
                return false;
        }

        // The forms are within ±1, so the inner products are off by a multiple of the direction's 1-norm.
        Free.ReachAlong(_reaches, axes.Others, _scratch);
        for (int k = 0; k < _reaches.Length; k++)
        {
            Span<double> direction = axes.Others[k];
            double error = (axes.Forms + 2) * Rounding.Step * Doubles.SumOfMagnitudes(direction);
            if (!node.Narrow(axes.Forms + k, Doubles.Dot(direction, Free.Centre), (_reaches[k] + error) * Rounding.Up))
                return false;
        }

        return true;
    }

    /// <summary>
    /// A round on the node that is loaded, which has a free item. Null when it holds no optimum that reaches the threshold.
    /// </summary>
    /// <param name="node">The node. Its ranges, multipliers and bound change in place.</param>
    /// <param name="threshold">At most the target, on the image's scale.</param>
    /// <param name="sharpness">As for <see cref="Merit.Begin"/>.</param>
    public RelaxNode? Tighten(RelaxNode node, double threshold, double sharpness = 1)
    {
        (double imageError, double[][] gainErrors) = ErrorsOf(node, threshold);
        _merit.Begin(node.Bound, threshold, sharpness);
        Pass? pass = _search.Improve(node.Weights, LoadLagrangian(node, imageError), threshold);
        PartSize size = PartSize.Of(_model.Image) with { Items = Array.ConvertAll(Free.Blocks, block => block.Count) };
        Work += (_merit.Passes + 2) * RelaxCost.Pass(size);
        node.Bound = _merit.Bound;
        (Region, Spins) = (null, new double[Free.Count]);
        if (node.Bound < threshold || pass is null)
            return node.Bound < threshold ? null : node;

        Keep(pass, node, threshold);
        Region = _region;
        Region.Load(pass, Free.Centre, threshold);
        if (!Region.Narrow(node))
            return null;

        // The narrower ranges leave the higher monomials less room.
        if (_model.Image.Degree > 2)
            Expansion.On(Free.Centre, node.Low, node.High);
        sbyte[] decided = new sbyte[Free.Count];
        _byGain.Decide(Region, Expansion, gainErrors, decided);
        if (!_byCost.TryDecide(Region, decided))
            return null;
        for (int k = 0, kept = 0; k < decided.Length; k++)
        {
            if (decided[k] == 0)
                Spins[kept++] = pass.Spins[k];
        }

        return node.Fix(decided);
    }

    /// <summary>The Lagrangian of the node that is loaded, at the node's own prices.</summary>
    public Lagrangian LagrangianOf(RelaxNode node)
    {
        _lagrangian.Price(LoadLagrangian(node, _model.RootErrors.Value));
        return _lagrangian;
    }

    // Returns the prices that are in use.
    private double[] LoadLagrangian(RelaxNode node, double imageError)
    {
        Expansion.On(Free.Centre, node.Low, node.High);
        _lagrangian.Load(node, Free.Centre, Expansion, imageError);
        return Array.ConvertAll(_lagrangian.Places, place => node.Prices[place]);
    }

    private (double Value, double[][] Gains) ErrorsOf(RelaxNode node, double threshold)
    {
        bool isNoticeable = _model.RootRemainder > NoticeableRemainder * (node.Bound - threshold);
        if (!isNoticeable)
            return _model.RootErrors;
        Work += _model.Image.Remainders.Sum(remainder => remainder.Entries);
        return _model.ErrorsWith(node.Spins);
    }

    // The next round starts from these multipliers. One that has all but vanished would take too many steps to come back.
    private void Keep(Pass pass, RelaxNode node, double threshold)
    {
        double scale = pass.Certificate.Scale, least = LeastWeight * pass.Ellipsoid.Total / Free.Count;
        for (int k = 0; k < node.Weights.Length; k++)
            node.Weights[k] = RelaxNode.ClampWeight(scale * Math.Max(pass.Multipliers[k], least));
        for (int p = 0; p < _lagrangian.Places.Length; p++)
        {
            double half = p < _lagrangian.Priced.Length ? _lagrangian.Halves[p] : 1, previous = node.Prices[_lagrangian.Places[p]];
            double floor = Math.Min(previous, LeastPrice * (node.Bound - threshold) / (half * half));
            node.Prices[_lagrangian.Places[p]] = Math.Max(pass.Multipliers[Free.Count + p], floor);
        }
    }
}
