using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>One block's free items in a node.</summary>
/// <param name="Source">The block.</param>
/// <param name="Fixing">Which of its items they are.</param>
/// <param name="First">They are numbered from here on, among the free items of all the blocks.</param>
/// <param name="Weights">A row for each form, and a column for each of them.</param>
internal sealed record FreeBlock(ImageBlock Source, Fixing Fixing, int First, Matrix Weights)
{
    public int Count => Weights.Columns;

    /// <summary>This block's part of a vector that has a number for every free item.</summary>
    public Span<T> Of<T>(Span<T> byItem) => byItem.Slice(First, Count);

    /// <summary>This block's square on the diagonal of a matrix over all the forms.</summary>
    public Matrix Of(Matrix byForms) => byForms.Diagonal(Source.FirstForm, Source.Forms);
}

/// <summary>
/// A node's free items, gathered so that a pass reads them in order. Its forms are z = centre + u, where u = Gᵀs sums the free spins'
/// weights. One instance serves one thread.
/// </summary>
internal sealed class FreeSpins(SpinImage image, MatrixKernels kernels)
{
    /// <summary>Items are taken so many at a time, whose weights stay in the second-level cache.</summary>
    public const int RunLength = 384;

    private readonly Matrix[] _gathered = Array.ConvertAll(image.Blocks, block => new Matrix(block.Forms, block.Size));
    private readonly Matrix _scratch = new(image.Blocks.Max(block => block.Forms), RunLength);
    private readonly double[] _spins = new double[image.Blocks.Max(block => block.Size)];
    private sbyte[][]? _loaded;

    public FreeBlock[] Blocks { get; } = new FreeBlock[image.Blocks.Length];

    public int Count => Blocks[^1].First + Blocks[^1].Count;

    /// <summary>
    /// The forms with the free spins at 0. Like <see cref="Reach"/> it is exact, since all the numbers are on one grid.
    /// </summary>
    public double[] Centre { get; } = new double[image.Forms];

    /// <summary>How far the free items can move each form.</summary>
    public double[] Reach { get; } = new double[image.Forms];

    /// <summary>The number of the free items' weights.</summary>
    public long Entries => Blocks.Sum(block => (long)block.Count * block.Source.Forms);

    /// <summary>Gathers the free items. Nothing may change the spins afterwards.</summary>
    public void Load(sbyte[][] spins)
    {
        for (int j = 0, first = 0; j < Blocks.Length; first += Blocks[j++].Count)
        {
            bool isLoaded = _loaded is not null && spins[j].AsSpan().SequenceEqual(_loaded[j]);
            Blocks[j] = isLoaded ? Blocks[j] with { First = first } : Gather(j, spins[j], first);
        }

        _loaded = spins;
    }

    /// <summary>The one selection that a node with no free item has, with its exact value.</summary>
    public Candidate ToCandidate() => image.Problem.CandidateOf(Array.ConvertAll(Blocks, block => block.Fixing.Chosen));

    /// <summary>Writes the upper triangle of Σ weights[k] × gₖgₖᵀ. It has a square for each block, and is zero elsewhere.</summary>
    public void Gram(Matrix target, Span<double> weights)
    {
        target.Clear();
        foreach (FreeBlock block in Blocks)
            kernels.AddGram(block.Of(target), block.Weights, block.Of(weights), _scratch);
    }

    /// <summary>Writes ⟨gₖ, direction⟩ for each free item.</summary>
    public void Project(Span<double> target, Span<double> direction)
    {
        foreach (FreeBlock block in Blocks)
            kernels.Combine(block.Of(target), block.Source.Of(direction), block.Weights);
    }

    /// <summary>Writes Σᵢ |gₖ[i]| × scales[i] for each free item.</summary>
    public void ProjectMagnitudes(Span<double> target, ReadOnlySpan<double> scales)
    {
        target[..Count].Clear();
        foreach (FreeBlock block in Blocks)
        {
            for (int i = 0; i < block.Source.Forms; i++)
                Doubles.AddScaledMagnitudes(block.Of(target), block.Weights[i], scales[block.Source.FirstForm + i]);
        }
    }

    /// <summary>Writes |map × gₖ|² + gₖᵀ × added × gₖ for each free item.</summary>
    /// <param name="target">A number for each free item.</param>
    /// <param name="map">A column for each form.</param>
    /// <param name="added">A symmetric matrix, if any.</param>
    /// <param name="square">Room for a matrix over all the forms.</param>
    public void SquaredLengths(Span<double> target, Matrix map, Matrix? added, Matrix square)
    {
        foreach (FreeBlock block in Blocks)
        {
            int forms = block.Source.Forms;
            Matrix columns = map.ColumnSlice(block.Source.FirstForm, forms), form = square.Corner(forms, forms);
            kernels.MultiplyTransposed(form, columns, columns);
            for (int i = 0; i < forms && added is { } whole; i++)
                Doubles.AddScaled(form[i], block.Of(whole)[i], 1);
            kernels.QuadraticForms(block.Of(target), form, block.Weights, _scratch);
        }
    }

    /// <summary>Writes Σₖ |⟨gₖ, direction⟩| for each row of the directions.</summary>
    public void ReachAlong(Span<double> target, Matrix directions, Matrix scratch)
    {
        target.Clear();
        foreach (FreeBlock block in Blocks)
        {
            Matrix own = directions.ColumnSlice(block.Source.FirstForm, block.Source.Forms);
            for (int first = 0; first < block.Count; first += scratch.Columns)
            {
                Matrix images = scratch.Corner(own.Rows, Math.Min(scratch.Columns, block.Count - first));
                kernels.Multiply(images, own, block.Weights.ColumnSlice(first, images.Columns));
                for (int row = 0; row < images.Rows; row++)
                    target[row] += Doubles.SumOfMagnitudes(images[row]);
            }
        }
    }

    private FreeBlock Gather(int j, sbyte[] spins, int first)
    {
        ImageBlock block = image.Blocks[j];
        Span<double> values = _spins.AsSpan(0, spins.Length), centre = block.Of(Centre);
        for (int item = 0; item < spins.Length; item++)
            values[item] = spins[item];
        kernels.Apply(centre, block.Weights, values);
        Doubles.AddScaled(centre, block.Of(image.Centre), 1);

        var fixing = Fixing.Of(spins);
        int[] free = fixing.Free;
        bool isWhole = free.Length == block.Size;
        Matrix weights = isWhole ? block.Weights : _gathered[j].Corner(block.Forms, free.Length);
        for (int i = 0; i < block.Forms; i++)
        {
            if (!isWhole)
                Doubles.Pick(weights[i], block.Weights[i], free);
            Reach[block.FirstForm + i] = Doubles.SumOfMagnitudes(weights[i]);
        }

        return new FreeBlock(block, fixing, first, weights);
    }
}
