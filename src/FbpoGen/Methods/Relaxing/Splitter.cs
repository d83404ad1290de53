using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>Cuts a node in two, along the axis that its bound suffers most from, or else on one item. Any cut is sound.</summary>
internal sealed class Splitter(FreeSpins free, ExpandedSide[] sides, RelaxModel model)
{
    private const int FewItems = 24;

    // An item is split on instead of an axis when it spans this share of the axis's range.
    private const double LargeItem = 0.125;

    // A cut stays within this share of the range from its middle.
    private const double OffCentre = 0.2;

    // The part of the curvature along an axis that its first price cancels.
    private const double FirstPrice = 0.2;

    private readonly Axes _axes = model.Axes;
    private readonly double[] _along = new double[model.Items];

    /// <param name="node">The node, whose free items are loaded.</param>
    /// <param name="spins">The relaxation's spin for each of them.</param>
    /// <param name="region">The node's region, unless floating point has failed.</param>
    /// <param name="expansion">The expansion on its ranges.</param>
    public RelaxNode[] Split(RelaxNode node, ReadOnlySpan<double> spins, Region? region, Expansion expansion)
    {
        node = node with { Share = node.Share / 2, Stalls = node.Stalls + 1 };
        if (region is null || free.Count <= FewItems || WorstAxis(node, region, expansion) is not { } axis)
            return OnItem(node, Largest(node.Weights, spins), spins);

        free.Project(_along, _axes.All[axis]);
        int item = Largest(_along.AsSpan(0, free.Count), spins);
        double width = node.High[axis] - node.Low[axis];
        double cut = (node.Low[axis] + node.High[axis]) / 2;
        cut += Math.Clamp(region.MiddleAlong(axis) - cut, -OffCentre * width, OffCentre * width);
        bool canCut = cut > node.Low[axis] && cut < node.High[axis];
        if (!canCut || Math.Abs(_along[item]) > LargeItem * width)
            return OnItem(node, item, spins);

        node = node.Copy();
        node.Prices[axis] = Math.Max(node.Prices[axis], FirstPrice * Curvature(axis, node, expansion));
        RelaxNode upper = node.Copy();
        (node.High[axis], upper.Low[axis]) = (cut, cut);
        return region.MiddleAlong(axis) < cut ? [node, upper] : [upper, node];
    }

    // The item with the largest size, where one that the relaxation has decided counts for little.
    private static int Largest(ReadOnlySpan<double> sizes, ReadOnlySpan<double> spins)
    {
        (int best, double most) = (0, double.NegativeInfinity);
        for (int k = 0; k < sizes.Length; k++)
        {
            double slack = Math.Abs(sizes[k]) * Math.Max(0.1, 1 - spins[k] * spins[k]);
            (best, most) = slack > most ? (k, slack) : (best, most);
        }

        return best;
    }

    private static RelaxNode[] OnItem(RelaxNode node, int item, ReadOnlySpan<double> spins)
    {
        RelaxNode With(int spin)
        {
            sbyte[] decided = new sbyte[node.Weights.Length];
            decided[item] = (sbyte)spin;
            return node.Fix(decided).Copy();
        }

        int likelier = spins[item] > 0 ? 1 : -1;
        return [With(likelier), With(-likelier)];
    }

    // The other axes are scaled to a curvature of 1.
    private double Curvature(int axis, RelaxNode node, Expansion objective) => axis >= _axes.Forms
        ? 1
        : BlamedOnForms(node, objective).Sum(
            part => part.Price * (Doubles.SumOfMagnitudes(part.Expansion.Square[axis]) + part.Expansion.Excess[axis]));

    // A quadratic objective has directions of its own. Any other, and each side, is split along its forms.
    private IEnumerable<(double Price, Expansion Expansion)> BlamedOnForms(RelaxNode node, Expansion objective)
    {
        IEnumerable<(double, Expansion)> priced = sides.Select((side, s) => (node.Prices[_axes.Count + s], side.Expansion));
        return model.Image.Degree <= 2 ? priced : priced.Prepend((1, objective));
    }

    private int? WorstAxis(RelaxNode node, Region region, Expansion expansion)
    {
        (double Price, Expansion Expansion)[] parts = [.. BlamedOnForms(node, expansion)];
        (int? worst, double most) = (null, 0);
        for (int axis = 0; axis < _axes.FirstSum; axis++)
        {
            double blame = axis < _axes.Forms ? 0 : Variance(region) * region.Spreads[axis] * region.Spreads[axis];
            foreach ((double price, Expansion part) in axis < _axes.Forms ? parts : [])
                blame += price * BlameOfForm(axis, node, region, part);
            (worst, most) = blame > most ? (axis, blame) : (worst, most);
        }

        return worst;
    }

    private double Variance(Region region) => region.Radius * region.Radius / _axes.Forms;

    // What the form adds to the bound through its spread over the region, and through the higher monomials.
    private double BlameOfForm(int form, RelaxNode node, Region region, Expansion expansion)
    {
        Pass pass = region.Pass;
        double coupling = 0;
        for (int k = 0; k < _axes.Forms; k++)
            coupling += pass.Shape[k, form] * Doubles.Dot(pass.Shape[k], expansion.Square[form]);
        double variance = Variance(region), offset = pass.Move[form] + expansion.Away[form];
        double blame = variance * coupling + expansion.Excess[form] * (offset * offset + variance * Math.Pow(region.Spreads[form], 2));

        // A form that is expanded about 0 gains less from a cut, the further off its range is.
        return blame * Math.Pow((node.High[form] - node.Low[form]) / 2 / expansion.Half[form], 2);
    }
}
