using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Programs;

namespace FbpoGen.Methods.Linearizing;

/// <summary>
/// Cuts a node in two where its program's optimum is most unlike a selection: on a fractional item, or on the range of a factor whose
/// product is off. Any cut is sound.
/// </summary>
internal sealed class Brancher(LinearizeModel model, NodeProgram solved)
{
    // What a row counts for when it has no price, as in a search for any feasible selection.
    private const double LeastPrice = 1e-9;

    // An item's worth is mostly made up for by others, so fixing it costs only about this share of that.
    private const double ItemDiscount = 0.1;

    // A cut stays this share of the range away from its ends. A narrower range than this is not cut.
    private const double Inset = 0.2, Narrowest = 1e-9;

    // So many free items in the other blocks are fixed first, if that leaves a knapsack of at least so many times their number.
    private const int MostStrays = 12, ItemsPerStray = 4;

    private readonly LiftedImage _image = model.Image;

    /// <summary>The halves, the more promising first. Null when the point is as good as a selection.</summary>
    public LinearizeNode[]? TrySplit(LinearizeNode node, Fixing[] fixings, bool mayCutRanges)
    {
        ReadOnlySpan<double> prices = solved.Simplex.Duals();
        (int item, double itemBlame) = WorstItem(node, prices);
        (int factor, double factorBlame) = mayCutRanges ? WorstFactor(node, prices) : (-1, 0);
        return factorBlame > itemBlame ? OnRange(node, factor) : item >= 0 ? OnItem(node, StrayBeside(item, fixings) ?? item) : null;
    }

    /// <summary>
    /// Splits on the free item that counts most. Those that are chosen come first, since they may break a constraint.
    /// </summary>
    public LinearizeNode[] SplitAnyway(LinearizeNode node)
    {
        double[] sizes = new double[solved.Program.Columns];
        Doubles.AddScaledMagnitudes(sizes, solved.Program.Costs, 1);
        for (int row = 0; row < solved.Program.Rows; row++)
        {
            SparseSpan entries = solved.Program.EntriesOf(row);
            for (int k = 0; k < entries.Length; k++)
                sizes[entries.Indices[k]] += Math.Abs(entries.Values[k]) * (row < _image.Forms.Length ? 1 : LeastPrice);
        }

        int best = Indices.Below(solved.ItemColumns).Where(column => IsFree(node, solved.VariableOf(column)))
            .MaxBy(column => sizes[column] * (solved.Simplex.Point[column] > 0.5 ? 4 : 1));
        return OnItem(node, solved.VariableOf(best));
    }

    // Ranges can pin down the other blocks' items without fixing them. The program then never asks for a split on those.
    private int? StrayBeside(int variable, Fixing[] fixings)
    {
        int own = model.BlockOf(variable);
        int strays = fixings.Sum(fixing => fixing.Free.Length) - fixings[own].Free.Length;
        if (strays is 0 or > MostStrays || ItemsPerStray * strays > fixings[own].Free.Length)
            return null;
        Fixing[] withoutStrays = [.. fixings.Select((fixing, block) => block == own ? fixing : fixing with { Free = [] })];
        if (Knapsack.IsLinear(_image.Problem, fixings) || !Knapsack.IsLinear(_image.Problem, withoutStrays))
            return null;
        int other = Indices.Below(fixings.Length).First(block => block != own && fixings[block].Free is not []);
        return _image.Firsts[other] + fixings[other].Free[0];
    }

    private bool IsFree(LinearizeNode node, int variable)
    {
        int block = model.BlockOf(variable);
        return node.Spins[block][variable - _image.Firsts[block]] == 0;
    }

    private (int Variable, double Blame) WorstItem(LinearizeNode node, ReadOnlySpan<double> prices)
    {
        (int worst, double most) = (-1, 0);
        ReadOnlySpan<int> rows = solved.Simplex.Basis.Rows;
        foreach (int column in solved.Simplex.Basis.Columns)
        {
            double fraction = CoreDive.Fraction(solved.Simplex.Point[column]);
            if (column >= solved.ItemColumns || !(fraction > CoreDive.NearlyWhole) || !IsFree(node, solved.VariableOf(column)))
                continue;
            double worth = Math.Abs(solved.Program.Costs[column]);
            for (int q = 0; q < rows.Length; q++)
                worth += (Math.Abs(prices[q]) + LeastPrice) * Math.Abs(solved.Program.Entry(rows[q], column));
            double blame = ItemDiscount * fraction * worth;
            (worst, most) = blame > most ? (solved.VariableOf(column), blame) : (worst, most);
        }

        return (worst, most);
    }

    private (int Variable, double Blame) WorstFactor(LinearizeNode node, ReadOnlySpan<double> prices)
    {
        // What holds a product in place is its rows, or else an end of its own range.
        double[] weights = Array.ConvertAll(solved.Simplex.Gains[^_image.Products.Length..].ToArray(), Math.Abs);
        for (int q = 0; q < prices.Length; q++)
        {
            int row = solved.Simplex.Basis.Rows[q] - model.FirstRowOf(0);
            if (row >= 0 && row < LinearizeModel.RowsPerProduct * weights.Length)
                weights[row / LinearizeModel.RowsPerProduct] += Math.Abs(prices[q]);
        }

        (int worst, double most) = (-1, 0);
        for (int p = 0; p < weights.Length; p++)
        {
            (int left, int right) = _image.Products[p];
            double miss = Math.Abs(solved.ValueOf(_image.FirstProduct + p) - solved.ValueOf(left) * solved.ValueOf(right));
            double blame = miss > 4 * Simplex.Tolerance ? miss * (weights[p] + LeastPrice) : 0;
            int factor = Appeal(node, left) >= Appeal(node, right) ? left : right;
            (worst, most) = blame > most && Appeal(node, factor) > 0 ? (factor, blame) : (worst, most);
        }

        return (worst, most);
    }

    // The factor with more of its first range left is cut. One that has few values goes sooner, since it soon has only one.
    private double Appeal(LinearizeNode node, int variable)
    {
        int quantity = variable - _image.Items;
        double width = node.Ranges[quantity].Width;
        return width < Narrowest ? 0 : width / model.RootRanges[quantity].Width * (1 + 64 * StepOf(quantity) / width);
    }

    // The distance between a quantity's values, or 0 if they are on no grid.
    private double StepOf(int quantity) =>
        quantity < _image.Forms.Length && _image.Forms[quantity].Sum is { Error: 0 } sum ? sum.Step : 0;

    private LinearizeNode[] OnRange(LinearizeNode node, int variable)
    {
        int quantity = variable - _image.Items;
        (Interval range, double value, double step) = (node.Ranges[quantity], solved.ValueOf(variable), StepOf(quantity));
        double cut = Math.Clamp(value, range.Low + Inset * range.Width, range.High - Inset * range.Width);
        cut = step > 0 ? Math.Floor(cut / step) * step : cut;
        node = node with { Share = node.Share / 2 };
        LinearizeNode lower = node.Within(quantity, range with { High = cut });
        LinearizeNode upper = node.Within(quantity, range with { Low = cut + step });
        return value < cut + step / 2 ? [lower, upper] : [upper, lower];
    }

    // Equal items can trade places. So if a selection has any of those that are free, one that is as good has this one.
    private LinearizeNode[] OnItem(LinearizeNode node, int variable)
    {
        int block = model.BlockOf(variable), item = variable - _image.Firsts[block];
        sbyte[] spins = node.Spins[block];
        node = node with { Share = node.Share / 2 };
        LinearizeNode with = node.Fix(block, [item], spin: 1);
        LinearizeNode without = node.Fix(block, model.EqualTo(block, item).Where(equal => spins[equal] == 0), spin: -1);
        return solved.ValueOf(variable) < 0.5 ? [without, with] : [with, without];
    }
}
