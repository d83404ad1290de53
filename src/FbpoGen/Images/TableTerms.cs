using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Images;

/// <summary>
/// Terms of an image that spell out a table of high rank, fibre by fibre. They may all have some further factors in common, as when
/// a nested sum is multiplied by a sum over another block.
/// </summary>
internal sealed class TableTerms
{
    private readonly SpinImage _image;

    // The places, among each term's forms, of those that differ between the terms, and of those that do not.
    private readonly int[] _varying, _shared;

    private TableTerms(SpinImage image, int[] terms)
    {
        (_image, Terms) = (image, terms);
        int[] first = image.Terms[terms[0]].Forms;
        bool IsShared(int place) => Array.TrueForAll(terms, t => image.Terms[t].Forms[place] == first[place]);
        _shared = Array.FindAll(Indices.Below(first.Length), IsShared);
        _varying = [.. Indices.Below(first.Length).Except(_shared)];
        Blocks = Array.ConvertAll(_varying, place => image.BlockOf(first[place]));
        Shape = Array.ConvertAll(Blocks, block => image.Blocks[block].Size + 1);
    }

    /// <summary>The terms' indices in the image.</summary>
    public int[] Terms { get; }

    /// <summary>The block of each mode.</summary>
    public int[] Blocks { get; }

    /// <summary>Each mode has an index for each item, and a last one for the constant.</summary>
    public int[] Shape { get; }

    /// <summary>The tables of an image. They depend on its integers alone, so every machine finds the same.</summary>
    public static TableTerms[] Find(SpinImage image)
    {
        int[] blockOf = Array.ConvertAll(Indices.Below(image.Forms), image.BlockOf);
        return
        [
            .. Indices.Below(image.Terms.Length)
                .GroupBy(t => string.Join(' ', Array.ConvertAll(image.Terms[t].Forms, form => blockOf[form])))
                .Where(alike => alike.Count() > TermMerger.LargestRank)
                .Select(alike => new TableTerms(image, [.. alike]))
                .Where(table => table.IsSpelledOut()),
        ];
    }

    /// <summary>The sum of the terms, without their shared factors.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public FloatTable ToTable(StopSignal stop)
    {
        var table = new FloatTable(Shape, new double[(int)TableData.CountOf(Shape)]);
        foreach (int t in Terms)
        {
            stop.ThrowIfSet();
            table.AddProduct(_image.Terms[t].Coefficient, Array.ConvertAll(_varying, place => VectorOf(_image.Terms[t].Forms[place])));
        }

        return table;
    }

    /// <summary>The shared factors, from the image's <see cref="SpinImage.Products"/>.</summary>
    public ImageForm[] SharedForms(FormProduct[] products) => Array.ConvertAll(_shared, place => products[Terms[0]].Forms[place]);

    public Remainder ToRemainder(FloatTable rest)
    {
        int[] shared = Array.ConvertAll(_shared, place => _image.Terms[Terms[0]].Forms[place]);
        return new Remainder(rest, Blocks, Array.ConvertAll(shared, form => (_image.BlockOf(form), WeightsOf(form).ToArray())));
    }

    // In a table's terms, every factor but one is a single variable, which has two entries here. Products of dense factors are not a
    // table, and multiplying them out would cost far more than their size.
    private bool IsSpelledOut()
    {
        int[] first = _image.Terms[Terms[0]].Forms;
        bool hasSquare = first.DistinctBy(_image.BlockOf).Count() < first.Length;
        double entries = TableData.CountOf(Shape);
        if (hasSquare || Blocks.Length < 2 || entries > TableData.MostExpandedEntries)
            return false;
        int NonZeros(int form) => WeightsOf(form).Length + 1 - WeightsOf(form).Count(0.0);
        double work = Terms.Sum(t => TableData.CountOf(_varying.Select(place => NonZeros(_image.Terms[t].Forms[place]))));
        return work <= Math.ScaleB(entries, Blocks.Length + 1);
    }

    private Span<double> WeightsOf(int form)
    {
        ImageBlock block = _image.Blocks[_image.BlockOf(form)];
        return block.Weights[form - block.FirstForm];
    }

    private double[] VectorOf(int form) => [.. WeightsOf(form), _image.Centre[form]];
}
