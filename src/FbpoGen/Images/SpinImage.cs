using System.Diagnostics;
using FbpoGen.Geometry;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Images;

/// <summary>
/// A part in floating point, at any rank. Its items are spins s, its forms are z = centre + weights × s, and its objective is a
/// polynomial in z. A block and its twin are one block here, so a square is a square again, and the objective is convex in each
/// block. It is immutable, and all threads share it.
/// </summary>
internal sealed class SpinImage : IImage
{
    private readonly Dictionary<ImageForm, int> _numbers = [];

    private SpinImage(
        IntegerProblem problem, ImageScale scale, IReadOnlyList<FormProduct> products, FormConstraint[] constraints,
        IEnumerable<ImageForm> spare, StopSignal stop)
    {
        (Problem, Scale) = (problem, scale);
        ILookup<int, ImageForm> forms = products.Concat(constraints.SelectMany(constraint => constraint.Products))
            .SelectMany(product => product.Forms).Concat(spare).Distinct().ToLookup(form => form.Block);
        Centre = new double[forms.Sum(onBlock => onBlock.Count())];
        Blocks = new ImageBlock[problem.Originals];
        for (int j = 0; j < Blocks.Length; j++)
        {
            Blocks[j] = new ImageBlock(problem.Blocks[j].Limits, _numbers.Count, new Matrix(forms[j].Count(), problem.Blocks[j].Size))
            {
                IsConstrained = constraints is not [] && problem.IsConstrained(j),
            };
            foreach (ImageForm form in forms[j])
            {
                stop.ThrowIfSet();
                form.Write(Blocks[j].Weights[_numbers.Count - Blocks[j].FirstForm]);
                Centre[_numbers.Count] = form.Centre;
                _numbers.Add(form, _numbers.Count);
            }
        }

        ImageTerm Numbered(FormProduct product) => new(product.Coefficient, Array.ConvertAll(product.Forms, NumberOf));
        double numberError = _numbers.Keys.Max(form => form.Error);
        Terms = [.. products.Select(Numbered)];
        Degree = Terms.Max(term => term.Forms.Length);
        Errors = ImageErrors.Of(this, numberError);
        Constraints = Array.ConvertAll(constraints, constraint =>
        {
            ImageTerm[] terms = Array.ConvertAll(constraint.Products, Numbered);
            double error = ImageErrors.OfValue(this, terms, numberError);
            (double low, double high) = constraint.Range;
            return new ImageConstraint(terms, new Interval(Math.BitDecrement(low - error), Math.BitIncrement(high + error)));
        });
    }

    public IntegerProblem Problem { get; }

    public ImageScale Scale { get; }

    /// <summary>The part's blocks, without the twins.</summary>
    public ImageBlock[] Blocks { get; }

    /// <summary>The forms where every spin is 0. Every form is within ±1 on real selections.</summary>
    public double[] Centre { get; }

    public ImageTerm[] Terms { get; }

    public ImageConstraint[] Constraints { get; }

    public int Forms => Centre.Length;

    /// <summary>The most factors that a term of the objective has.</summary>
    public int Degree { get; }

    public ImageErrors Errors { get; private set; }

    /// <summary>What the terms leave out of some tables.</summary>
    public Remainder[] Remainders { get; private set; } = [];

    /// <summary>The number of weights in all.</summary>
    public long Entries => Blocks.Sum(block => (long)block.Forms * block.Size);

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static SpinImage Of(IntegerProblem problem, StopSignal stop)
    {
        Dictionary<IntegerForm, ImageForm>[] known = Array.ConvertAll(problem.Blocks, _ => new Dictionary<IntegerForm, ImageForm>());
        ImageForm FormOf(IntegerForm form, int block) =>
            known[block].TryGetValue(form, out ImageForm? earlier) ? earlier : known[block][form] = ImageForm.Of(block, form);

        static int FactorExponent(IntegerTerm term) => term.Factors.OfType<IntegerForm>().Sum(FormImages.ExponentOf);
        static ImageScale ScaleOf(IntegerTerm[] terms) =>
            new(terms.Max(term => FactorExponent(term) + IntegerVector.BitLengthOf(term.Coefficient)));
        FormProduct[] ProductsOf(IntegerTerm[] terms, ImageScale scale) => Array.ConvertAll(terms, term => new FormProduct(
            Approximate.Scaled(term.Coefficient, FactorExponent(term) - scale.Exponent),
            [.. term.Factors.Select((form, j) => form is null ? null : FormOf(form, problem.OriginalOf(j))).OfType<ImageForm>()]));
        FormConstraint ConstraintOf(IntegerConstraint constraint)
        {
            ImageScale own = ScaleOf(constraint.Terms);
            double low = constraint.Least is { } least ? own.RoundDown(least) : double.NegativeInfinity;
            double high = constraint.Most is { } most ? -own.RoundDown(-most) : double.PositiveInfinity;
            return new FormConstraint(ProductsOf(constraint.Terms, own), new Interval(low, high));
        }

        ImageScale scale = ScaleOf(problem.Terms);
        return new SpinImage(
            problem, scale, ProductsOf(problem.Terms, scale), Array.ConvertAll(problem.Constraints, ConstraintOf), [], stop);
    }

    /// <summary>The same objective, with more forms that no term has. <see cref="NumberOf"/> finds them.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public SpinImage WithForms(IEnumerable<ImageForm> spare, StopSignal stop)
    {
        ImageForm[] forms = FormsAsSources();
        FormConstraint[] constraints =
            Array.ConvertAll(Constraints, next => new FormConstraint(ProductsOf(next.Terms, forms), next.Range));
        return new SpinImage(Problem, Scale, ProductsOf(Terms, forms), constraints, spare, stop)
        {
            Errors = Errors,
            Remainders = Remainders,
        };
    }

    /// <summary>The image with other products in place of <see cref="Products"/>. The remainders hold the difference.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public SpinImage WithProducts(IReadOnlyList<FormProduct> products, Remainder[] remainders, StopSignal stop)
    {
        Debug.Assert(Constraints is [], "The new image would lose them.");
        var image = new SpinImage(Problem, Scale, products, [], [], stop) { Remainders = remainders };

        // A remainder adds up the old terms and then subtracts the new ones, which are fewer. So its rounding is at most that of
        // evaluating the old terms twice and the new ones once. Each image's own error comes on top of that.
        image.Errors = Errors.Plus(3, image.Errors, 2);
        return image;
    }

    /// <summary>The terms, in order, as what another image can be built from.</summary>
    public FormProduct[] Products() => ProductsOf(Terms, FormsAsSources());

    public int NumberOf(ImageForm form) => _numbers[form];

    public int BlockOf(int form) => Array.FindLastIndex(Blocks, block => block.FirstForm <= form);

    public double Value(ReadOnlySpan<double> point) => ImageTerm.Sum(Terms, point);

    /// <summary>Writes the derivative of the objective in each form of one block.</summary>
    public void Gradient(ReadOnlySpan<double> point, ImageBlock block, Span<double> gradient)
    {
        gradient.Clear();
        foreach (ImageTerm term in Terms)
        {
            int[] forms = term.Forms;
            for (int varied = 0; varied < forms.Length; varied++)
            {
                int row = forms[varied] - block.FirstForm;
                if ((uint)row >= (uint)gradient.Length)
                    continue;
                double product = term.Coefficient;
                for (int other = 0; other < forms.Length; other++)
                    product *= other == varied ? 1 : point[forms[other]];
                gradient[row] += product;
            }
        }
    }

    private static FormProduct[] ProductsOf(ImageTerm[] terms, ImageForm[] forms) =>
        Array.ConvertAll(terms, term => new FormProduct(term.Coefficient, Array.ConvertAll(term.Forms, form => forms[form])));

    private ImageForm[] FormsAsSources() =>
    [
        .. Blocks.SelectMany((block, j) => Indices.Below(block.Forms).Select(row =>
            new ImageForm(j, Centre[block.FirstForm + row], weights => block.Weights[row].CopyTo(weights)))),
    ];
}

/// <summary>A term whose forms have no numbers yet.</summary>
internal sealed record FormProduct(double Coefficient, ImageForm[] Forms);

/// <summary>A constraint whose forms have no numbers yet.</summary>
internal sealed record FormConstraint(FormProduct[] Products, Interval Range);
