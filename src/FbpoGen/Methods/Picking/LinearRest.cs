using FbpoGen.Heuristics;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Picking;

/// <summary>Other blocks that share no term with each other, so that F is read off from their gains.</summary>
/// <param name="table">What the picks do, on an image that may have remainders.</param>
/// <param name="block">The picked block.</param>
/// <param name="plain">The part's image without remainders.</param>
/// <param name="stop">Cuts a long list of candidates short.</param>
internal sealed class LinearRest(PickTable table, PickedBlock block, SpinImage plain, StopSignal stop) : IRest
{
    private readonly SpinImage _image = table.Image;
    private readonly BestResponses _responses = new(plain, table.Kernels);
    private readonly BestSum[] _sums = Array.ConvertAll(table.Others, other => new BestSum(other.Limits, other.Size, table.Kernels));
    private readonly double[] _point = new double[table.Image.Forms];
    private readonly Matrix _gradient = new(1, table.Image.Forms), _gains = new(1, table.OtherItems);
    private readonly Matrix _batch = new(table.Rows is null ? PickTable.Batch : 0, table.OtherItems);
    private readonly Matrix _scratch = new(PickTable.Batch, table.Image.Forms);
    private readonly WorkMeter _meter = new(stop);
    private readonly long _work = PickCost.Bound(PartSize.Of(table.Image), block, plain.Problem);
    private readonly double _remainders = table.Image.Remainders.Sum(remainder => remainder.Mass) * Rounding.Up;

    private long ExtraWork => _sums.Sum(sum => sum.ExtraWork);

    public double Bound(ulong[] picks, ReadOnlySpan<int> candidates, int times, Span<double> bounds, Incumbent incumbent)
    {
        long extraBefore = ExtraWork;
        double value = MoveTo(picks), margin = Margin(times);
        double alone = value + ReadOff(_gains[0], times: 0) + margin;
        Span<double> slope = table.Own.Of(_gradient[0]);
        for (int first = 0; first < candidates.Length && _meter.Spend(PickTable.Batch * _work); first += PickTable.Batch)
        {
            ReadOnlySpan<int> batch = candidates.Slice(first, Math.Min(PickTable.Batch, candidates.Length - first));
            if (table.Rows is null)
                table.FindRows(_batch.RowSlice(0, batch.Length), batch, _scratch.RowSlice(0, batch.Length));
            for (int k = 0; k < batch.Length; k++)
            {
                double own = value + times * (Doubles.Dot(slope, table.Steps[batch[k]]) + times * table.Curves[batch[k]]);
                bounds[first + k] = own + ReadOff(table.Rows is { } rows ? rows[batch[k]] : _batch[k], times) + margin;
            }
        }

        incumbent.Work += (candidates.Length + 1) * _work + _image.Entries / 8 + ExtraWork - extraBefore;
        return alone;
    }

    public bool TrySettle(ulong[] picks, Incumbent incumbent)
    {
        if (Bound(picks, [], times: 0, [], incumbent) < incumbent.Threshold)
            return true;
        ulong[][] selections = Array.ConvertAll(plain.Blocks, other => Bits.Empty(other.Size));
        selections[block.Index] = block.SelectionOf(picks);
        long exactBefore = _responses.ExactWork;
        for (int j = 0; j < selections.Length; j++)
            selections[j] = j == block.Index ? selections[j] : _responses.Of(j, selections);
        incumbent.Offer(plain.Problem.CandidateOf(selections));
        incumbent.Work += 3 * plain.Entries + _responses.ExactWork - exactBefore;
        incumbent.ExactFallbacks++;
        return true;
    }

    // A step is at most 1 in each form, so no form is past 1 + times, and none is off by more than three times what it can be on a
    // real selection. A term has at most two such factors. The value with nothing chosen, and twice the gains, are each rounded on
    // their own. A remainder is linear in the picked block, so the rest is convex without it, and its bound on real selections will
    // do.
    private double Margin(int times) => 8 * (1.0 + times) * (1.0 + times) * _image.Errors.Value + _remainders;

    // Finds the gradient and the other blocks' gains at some picks, and returns the value with nothing else chosen.
    private double MoveTo(ulong[] picks)
    {
        table.Start.CopyTo(_point, 0);
        foreach (int item in Bits.Members(picks))
            Doubles.AddScaled(table.Own.Of(_point), table.Steps[item], 1);
        foreach (ImageBlock next in _image.Blocks)
            _image.Gradient(_point, next, next.Of(_gradient[0]));
        table.Gains(_gains, _gradient);
        Array.ForEach(_sums, sum => sum.Reset());
        return _image.Value(_point);
    }

    // Choosing an item moves its spin by 2.
    private double ReadOff(ReadOnlySpan<double> row, int times)
    {
        double sum = 0;
        for (int j = 0, first = 0; j < _sums.Length; first += table.Others[j++].Size)
            sum += _sums[j].Bound(_gains[0].Slice(first, table.Others[j].Size), row.Slice(first, table.Others[j].Size), times);
        return 2 * sum;
    }
}
