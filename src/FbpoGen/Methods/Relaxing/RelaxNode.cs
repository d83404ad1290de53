using FbpoGen.Images;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// The selections that have some fixed spins, and whose forms are within a range along each axis. The multipliers are only where the
/// next bound starts from.
/// </summary>
/// <param name="Spins">For each block and item: ±1 if it is fixed, and 0 if it is free.</param>
/// <param name="Weights">A positive multiplier for each free item, block by block.</param>
/// <param name="Low">The low end of each axis's range.</param>
/// <param name="High">The high end.</param>
/// <param name="Prices">A multiplier for each axis, which is 0 where its range is not used, and then one for each side.</param>
internal sealed record RelaxNode(sbyte[][] Spins, double[] Weights, double[] Low, double[] High, double[] Prices)
{
    private const double Progress = 0.7;
    private const float LeastWeight = 1e-30f, LargestWeight = 1e30f;

    /// <summary>If an optimum that reaches the target is in this node, it is worth no more than this.</summary>
    public double Bound { get; set; } = double.PositiveInfinity;

    /// <summary>The node's estimated share of the work.</summary>
    public double Share { get; init; } = 1;

    /// <summary>How many times it has been split since its free items last fell by a good share.</summary>
    public int Stalls { get; init; }

    /// <summary>How many were free then.</summary>
    public int ItemsAtProgress { get; init; } = Weights.Length;

    public static int CountFree(sbyte[][] spins) => spins.Sum(block => block.AsSpan().Count((sbyte)0));

    /// <summary>
    /// The node that <see cref="ToTask"/> made a task of. Null when the task is not one for this image, and so many axes and prices.
    /// </summary>
    public static RelaxNode? Of(Subtask task, SpinImage image, int axes, int priceCount)
    {
        long[] path = task.Path;
        int at = 2;
        int[] sizes = Array.ConvertAll(image.Blocks, block => block.Size);
        if (path.Length < at + 2 * axes + priceCount + SpinWords.Count(sizes))
            return null;
        double[] ReadDoubles(int count) => Array.ConvertAll(path[at..(at += count)], BitConverter.Int64BitsToDouble);
        (double[] low, double[] high, double[] prices) = (ReadDoubles(axes), ReadDoubles(axes), ReadDoubles(priceCount));

        sbyte[][] spins = SpinWords.Read(path.AsSpan(at), sizes);
        at += SpinWords.Count(sizes);

        double[] weights = new double[CountFree(spins)];
        if (path.Length != at + WordsFor(weights.Length, 2))
            return null;
        for (int k = 0; k < weights.Length; k++)
            weights[k] = BitConverter.Int32BitsToSingle((int)(path[at + k / 2] >> (32 * (k % 2))));

        bool isSound = path is [>= 0 and < int.MaxValue, >= 0 and < int.MaxValue, ..]
            && Array.TrueForAll(weights, weight => weight is >= LeastWeight and <= LargestWeight)
            && Array.TrueForAll(prices, price => price >= 0 && double.IsFinite(price))
            && low.Zip(high).All(range => range.First <= range.Second);
        var node = new RelaxNode(spins, weights, low, high, prices) { Bound = task.Bound!.Value, Share = task.Share };
        return isSound ? node with { Stalls = (int)path[0], ItemsAtProgress = (int)path[1] } : null;
    }

    /// <summary>A weight within the range that a task can hold.</summary>
    public static double ClampWeight(double weight) => weight > LeastWeight ? Math.Min(weight, LargestWeight) : LeastWeight;

    /// <summary>The ranges are kept exactly. The weights lose digits, which only steers.</summary>
    public Subtask ToTask()
    {
        List<long> path = [Stalls, ItemsAtProgress];
        foreach (double number in (double[])[.. Low, .. High, .. Prices])
            path.Add(BitConverter.DoubleToInt64Bits(number));
        SpinWords.Write(path, Spins);

        long[] weights = new long[WordsFor(Weights.Length, 2)];
        for (int k = 0; k < Weights.Length; k++)
            weights[k / 2] |= (long)BitConverter.SingleToUInt32Bits((float)Weights[k]) << (32 * (k % 2));
        return new Subtask([.. path, .. weights], Share) { Bound = Bound };
    }

    /// <summary>A copy that shares nothing which a round changes in place.</summary>
    public RelaxNode Copy() => this with { Weights = [.. Weights], Low = [.. Low], High = [.. High], Prices = [.. Prices] };

    /// <summary>Cuts a range down to middle ± reach, rounded outward. False when that leaves nothing. NaN cuts nothing.</summary>
    public bool Narrow(int axis, double middle, double reach)
    {
        double low = Math.BitDecrement(middle - reach), high = Math.BitIncrement(middle + reach);
        Low[axis] = low > Low[axis] ? low : Low[axis];
        High[axis] = high < High[axis] ? high : High[axis];
        return Low[axis] <= High[axis];
    }

    /// <summary>The node with more spins fixed.</summary>
    /// <param name="decided">For each free item in turn, its spin, or 0 if it stays free.</param>
    public RelaxNode Fix(ReadOnlySpan<sbyte> decided)
    {
        sbyte[][] spins = Array.ConvertAll(Spins, block => (sbyte[])[.. block]);
        double[] weights = new double[decided.Count((sbyte)0)];
        int free = 0, kept = 0;
        foreach (sbyte[] block in spins)
        {
            for (int item = 0; item < block.Length; item++)
            {
                if (block[item] != 0)
                    continue;
                block[item] = decided[free];
                if (block[item] == 0)
                    weights[kept++] = Weights[free];
                free++;
            }
        }

        RelaxNode node = this with { Spins = spins, Weights = weights };
        return weights.Length < Progress * ItemsAtProgress ? node with { Stalls = 0, ItemsAtProgress = weights.Length } : node;
    }

    private static int WordsFor(int count, int perWord) => (count + perWord - 1) / perWord;
}
