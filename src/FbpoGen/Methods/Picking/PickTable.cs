using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Picking;

/// <summary>
/// What each pick does, where the other blocks are read off. Their gains are affine in the picked block's forms, so a pick adds a
/// fixed row to them. All threads share it.
/// </summary>
internal sealed class PickTable
{
    // The rows are kept if they take at most 64 MB. Otherwise they are worked out whenever they are needed.
    private const long MostKeptEntries = 1 << 23;

    /// <summary>Rows are worked out so many at a time.</summary>
    public const int Batch = 16;

    private readonly Matrix _gradients;
    private readonly Matrix? _rows;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public PickTable(SpinImage image, PickedBlock block, MatrixKernels kernels, StopSignal stop)
    {
        (Image, Kernels, Own) = (image, kernels, image.Blocks[block.Index]);
        Others = [.. image.Blocks.Where((_, j) => j != block.Index)];
        OtherItems = Others.Sum(other => other.Size);
        Start = [.. image.Centre];
        foreach (ImageBlock next in image.Blocks)
        {
            double[] spins = new double[next.Size], sums = new double[next.Forms];
            Array.Fill(spins, ReferenceEquals(next, Own) ? -block.Sign : -1);
            kernels.Apply(sums, next.Weights, spins);
            Doubles.AddScaled(next.Of(Start), sums, 1);
        }

        (Steps, _gradients, Curves) = (new Matrix(Own.Size, Own.Forms), new Matrix(Own.Size, image.Forms), new double[Own.Size]);
        Own.Weights.TransposeTo(Steps);
        for (int item = 0; item < Own.Size; item++)
        {
            Doubles.Scale(Steps[item], Steps[item], 2 * block.Sign);
            AddProducts(item);
        }

        if (!KeepsRows(block.Size, OtherItems))
            return;
        var rows = new Matrix(Own.Size, OtherItems);
        for (int first = 0; first < Own.Size; first += Batch)
        {
            stop.ThrowIfSet();
            int count = Math.Min(Batch, Own.Size - first);
            Gains(rows.RowSlice(first, count), _gradients.RowSlice(first, count));
        }

        _rows = rows;
    }

    public SpinImage Image { get; }

    public MatrixKernels Kernels { get; }

    /// <summary>The picked block.</summary>
    public ImageBlock Own { get; }

    public ImageBlock[] Others { get; }

    public int OtherItems { get; }

    /// <summary>The forms with no picks, and with nothing chosen in the other blocks.</summary>
    public double[] Start { get; }

    /// <summary>For each item, what picking it adds to its block's forms.</summary>
    public Matrix Steps { get; }

    /// <summary>For each item, the squares' value at its step alone.</summary>
    public double[] Curves { get; }

    /// <summary>
    /// For each item, what picking it adds to the gain of each item of the other blocks. Null when they are not kept.
    /// </summary>
    public Matrix? Rows => _rows;

    public static bool KeepsRows(int items, int otherItems) => (long)items * otherItems <= MostKeptEntries;

    /// <summary>Works out the rows of some items.</summary>
    /// <param name="rows">Receives them.</param>
    /// <param name="items">The items.</param>
    /// <param name="scratch">A row for each of them, and a column for each form.</param>
    public void FindRows(Matrix rows, ReadOnlySpan<int> items, Matrix scratch)
    {
        for (int k = 0; k < items.Length; k++)
            _gradients[items[k]].CopyTo(scratch[k]);
        Gains(rows, scratch);
    }

    /// <summary>The other blocks' gains, block after block, for each row of derivatives in the forms.</summary>
    public void Gains(Matrix gains, Matrix gradients)
    {
        int first = 0;
        foreach (ImageBlock other in Others)
        {
            Kernels.Multiply(gains.ColumnSlice(first, other.Size), gradients.ColumnSlice(other.FirstForm, other.Forms), other.Weights);
            first += other.Size;
        }
    }

    // Every product has two factors here, and at least one of them is on the picked block.
    private void AddProducts(int item)
    {
        Span<double> step = Steps[item], gradient = _gradients[item];
        foreach (ImageTerm term in Image.Terms)
        {
            if (term.Forms is not [int first, int second])
                continue;
            bool isFirstOwn = (uint)(first - Own.FirstForm) < (uint)step.Length;
            (int own, int other) = isFirstOwn ? (first, second) : (second, first);
            double moved = term.Coefficient * step[own - Own.FirstForm];
            if ((uint)(other - Own.FirstForm) < (uint)step.Length)
                Curves[item] += moved * step[other - Own.FirstForm];
            else
                gradient[other] += moved;
        }
    }
}
