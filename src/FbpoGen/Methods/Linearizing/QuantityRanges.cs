using System.Runtime.CompilerServices;
using FbpoGen.Images;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Linearizing;

/// <summary>Narrows a node's ranges to what its free items reach within their limits. One instance serves one thread.</summary>
internal sealed class QuantityRanges(LiftedImage image)
{
    // Most nodes leave most blocks as the last one had them.
    private readonly sbyte[]?[] _loaded = new sbyte[image.Blocks][];
    private readonly bool[] _canComplete = new bool[image.Blocks];
    private readonly Interval[] _reach = new Interval[image.Forms.Length];
    private readonly double[] _weights = new double[image.Items];

    /// <summary>Each block's items, as the last node had them.</summary>
    public Fixing[] Fixings { get; } = new Fixing[image.Blocks];

    /// <summary>False when the node holds no selection. Nothing may change the spins afterwards.</summary>
    public bool TryNarrow(sbyte[][] spins, Span<Interval> ranges)
    {
        for (int block = 0; block < spins.Length; block++)
        {
            if (_loaded[block]?.AsSpan().SequenceEqual(spins[block]) != true)
                Load(block, spins[block]);
            if (!_canComplete[block])
                return false;
        }

        for (int i = 0; i < image.Forms.Length; i++)
        {
            ranges[i] = ToWholeValues(ranges[i].Within(_reach[i]), image.Forms[i].Sum);
            if (ranges[i].IsEmpty)
                return false;
        }

        for (int p = 0; p < image.Products.Length; p++)
        {
            (int left, int right) = image.Products[p];
            ref Interval range = ref ranges[image.Forms.Length + p];
            range = range.Within(ranges[left - image.Items].Times(ranges[right - image.Items]));
            range = left == right ? range.Within(new Interval(0, 1)) : range;
            if (range.IsEmpty)
                return false;
        }

        return true;
    }

    // The step is a power of two, so this is exact.
    private static Interval ToWholeValues(Interval range, LiftedSum form) => form.Error > 0
        ? range
        : new Interval(Math.Ceiling(range.Low / form.Step) * form.Step, Math.Floor(range.High / form.Step) * form.Step);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval Reach(SparseSpan entries, ReadOnlySpan<sbyte> spins, int first)
    {
        double chosen = 0, free = 0, freeSize = 0;
        for (int k = 0; k < entries.Indices.Length; k++)
        {
            (int spin, double weight) = (spins[entries.Indices[k] - first], entries.Values[k]);
            (int isChosen, int isFree) = (spin > 0 ? 1 : 0, spin == 0 ? 1 : 0);
            (chosen, free, freeSize) = (chosen + isChosen * weight, free + isFree * weight, freeSize + isFree * Math.Abs(weight));
        }

        return new Interval(chosen + (free - freeSize) / 2, chosen + (free + freeSize) / 2);
    }

    // All the sums are of numbers on one grid, and so are exact.
    private void Load(int block, sbyte[] spins)
    {
        (ulong[] chosen, int[] free) = Fixings[block] = Fixing.Of(spins);
        GroupLimits? limits = image.Problem.Blocks[block].Limits;
        (_loaded[block], _canComplete[block]) = (spins, limits?.CanComplete(chosen, free) != false);
        Greedy? greedy = null;
        for (int i = 0; i < image.Forms.Length && _canComplete[block]; i++)
        {
            if (image.Forms[i].Block != block)
                continue;
            LiftedSum sum = image.Forms[i].Sum;
            Interval reach = limits is null || free is []
                ? Reach(sum.Entries.All, spins, image.Firsts[block])
                : ReachWithin(greedy ??= new Greedy(limits.Given(chosen, free)), sum.Entries.All, block);
            _reach[i] = new Interval(sum.Constant + reach.Low - sum.Error, sum.Constant + reach.High + sum.Error);
        }
    }

    private Interval ReachWithin(Greedy greedy, SparseSpan entries, int block)
    {
        (ulong[] chosen, int[] free) = Fixings[block];
        Span<double> weights = _weights.AsSpan(image.Firsts[block]..image.Firsts[block + 1]);
        weights.Clear();
        entries.AddTo(_weights, 1);
        double fixedPart = 0;
        foreach (int item in Bits.Members(chosen))
            fixedPart += weights[item];

        double[] gains = new double[free.Length];
        double Best()
        {
            double sum = 0;
            foreach (int k in greedy.Choose(gains))
                sum += gains[k];
            return sum;
        }

        Doubles.Pick(gains, weights, free);
        double most = Best();
        Doubles.Scale(gains, gains, -1);
        return new Interval(fixedPart - Best(), fixedPart + most);
    }
}
