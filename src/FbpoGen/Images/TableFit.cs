using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Images;

/// <summary>
/// A few products that come close to a table. They are found in floating point, and any would be sound, since the difference is kept
/// as a <see cref="Remainder"/>. They are plain data, so that another machine can go on with exactly the same.
/// </summary>
/// <param name="Vectors">For each mode, its forms: the weights and then the centre, as an <see cref="ImageForm"/> needs them.</param>
/// <param name="Products">Each has the index of one vector in each mode. With none, the table stays as it is.</param>
internal sealed record TableFit(double[][][] Vectors, ImageTerm[] Products)
{
    private const int HighestRank = 64;

    // The rank is read from a sample of about this many entries.
    private const double SampleEntries = 40_000;

    // A fit may leave this share of a table's mass.
    private const double LargestRemainder = 0.02;

    private static readonly TableFit None = new([], []);

    /// <summary>A fit for each of an image's tables.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static TableFit[] Find(SpinImage image, StopSignal stop) =>
        Array.ConvertAll(TableTerms.Find(image), terms => Find(terms, stop));

    /// <summary>The image with each table replaced by its fit and a remainder.</summary>
    /// <exception cref="InvalidDataException">These are not fits for the image's tables.</exception>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static SpinImage Apply(SpinImage image, TableFit[] fits, StopSignal stop)
    {
        if (Array.TrueForAll(fits, fit => fit.Products is []))
            return image;
        TableTerms[] tables = TableTerms.Find(image);
        if (tables.Length != fits.Length || !tables.Zip(fits).All(pair => pair.Second.Suits(pair.First)))
            throw new InvalidDataException("The fits are not those of the problem's tables.");

        FormProduct[] original = image.Products();
        HashSet<int> replaced = [];
        List<FormProduct> products = [];
        List<Remainder> remainders = [];
        foreach ((TableTerms table, TableFit fit) in tables.Zip(fits).Where(pair => pair.Second.Products.Length > 0))
        {
            replaced.UnionWith(table.Terms);
            products.AddRange(fit.ToProducts(table.Blocks, table.SharedForms(original)));
            remainders.Add(table.ToRemainder(fit.SubtractFrom(table.ToTable(stop), stop)));
        }

        return image.WithProducts([.. products, .. original.Where((_, t) => !replaced.Contains(t))], [.. remainders], stop);
    }

    public static TableFit Read(BinaryReader reader) => new(
        reader.ReadList(mode => mode.ReadList(Wire.ReadDoubles)),
        reader.ReadList(from => new ImageTerm(from.ReadDouble(), from.ReadIndices(int.MaxValue))));

    public static void Write(BinaryWriter writer, TableFit fit)
    {
        writer.WriteList(fit.Vectors, (to, mode) => to.WriteList(mode, Wire.WriteDoubles));
        writer.WriteList(fit.Products, (to, product) =>
        {
            to.Write(product.Coefficient);
            to.WriteIndices(product.Forms);
        });
    }

    private static TableFit Find(TableTerms terms, StopSignal stop)
    {
        FloatTable table = terms.ToTable(stop);
        int side = (int)Math.Pow(SampleEntries, 1.0 / table.Shape.Length);
        if (LowRankFit.FindRank(table.Sample(side), size => Math.Min(HighestRank, size / 2)) is not { } rank
            || !LowRankFit.CanHold(table.Shape, rank))
            return None;

        List<OuterProduct> products = LowRankFit.Products(table, rank, stop.ThrowIfSet);
        TableFit fit = Of(table.Shape.Length > 2 ? FewerProducts.Of(products, stop) : products, table.Shape.Length);
        double mass = Doubles.SumOfMagnitudes(table.Entries);
        bool isClose = Doubles.SumOfMagnitudes(fit.SubtractFrom(table, stop).Entries) <= LargestRemainder * mass;
        return isClose && fit.Suits(terms) ? fit : None;
    }

    // Scales each vector to a sum of magnitudes below 1, and puts it on the grid.
    private static TableFit Of(List<OuterProduct> products, int order)
    {
        double[][][] distinct = Array.ConvertAll(
            Indices.Below(order), mode => products.Select(product => product.Vectors[mode]).Distinct().ToArray());
        static double ScaleOf(double[] vector) => Doubles.SumOfMagnitudes(vector) * Rounding.Up + Rounding.Floor;
        static double[] Normalized(double[] vector)
        {
            double scale = ScaleOf(vector);
            return Array.ConvertAll(vector, entry => ImageForm.Snap(entry / scale));
        }

        return new TableFit(
            Array.ConvertAll(distinct, vectors => Array.ConvertAll(vectors, Normalized)),
            [
                .. products.Select(product => new ImageTerm(
                    product.Vectors.Aggregate(product.Scale, (scale, vector) => scale * ScaleOf(vector)),
                    [.. product.Vectors.Select((vector, mode) => Array.IndexOf(distinct[mode], vector))])),
            ]);
    }

    private static bool IsForm(double[] vector, int length) =>
        vector.Length == length && Doubles.SumOfMagnitudes(vector) <= 1
        && Array.TrueForAll(vector, entry => entry == ImageForm.Snap(entry));

    private bool Suits(TableTerms table)
    {
        bool IsProduct(ImageTerm product) => double.IsFinite(product.Coefficient) && product.Forms.Length == Vectors.Length
            && product.Forms.Zip(Vectors).All(pair => pair.First < pair.Second.Length);
        bool hasForms = Vectors.Length == table.Shape.Length
            && Vectors.Zip(table.Shape).All(mode => mode.First.All(vector => IsForm(vector, mode.Second)));
        return Products is [] || (hasForms && Products.Length < table.Terms.Length && Array.TrueForAll(Products, IsProduct));
    }

    private FloatTable SubtractFrom(FloatTable table, StopSignal stop)
    {
        foreach (ImageTerm product in Products)
        {
            stop.ThrowIfSet();
            table.AddProduct(-product.Coefficient, [.. product.Forms.Select((index, mode) => Vectors[mode][index])]);
        }

        return table;
    }

    private IEnumerable<FormProduct> ToProducts(int[] blocks, ImageForm[] shared)
    {
        ImageForm[][] forms =
        [
            .. Vectors.Select((vectors, mode) => Array.ConvertAll(
                vectors, vector => new ImageForm(blocks[mode], vector[^1], weights => vector.AsSpan(..^1).CopyTo(weights)))),
        ];
        return Products.Select(product =>
            new FormProduct(product.Coefficient, [.. product.Forms.Select((index, mode) => forms[mode][index]), .. shared]));
    }
}
