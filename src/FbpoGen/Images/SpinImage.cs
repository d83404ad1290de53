using System.Numerics;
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
internal sealed class SpinImage
{
    private readonly int _exponent;
    private readonly Dictionary<ImageForm, int> _numbers = [];

    private SpinImage(
        IntegerProblem problem, int exponent, IReadOnlyList<FormProduct> products, IEnumerable<ImageForm> spare, StopSignal stop)
    {
        (Problem, _exponent) = (problem, exponent);
        ILookup<int, ImageForm> forms = products.SelectMany(product => product.Forms).Concat(spare).Distinct()
            .ToLookup(form => form.Block);
        Centre = new double[forms.Sum(onBlock => onBlock.Count())];
        Blocks = new ImageBlock[problem.Originals];
        for (int j = 0; j < Blocks.Length; j++)
        {
            Blocks[j] = new ImageBlock(problem.Blocks[j].Limits, _numbers.Count, new Matrix(forms[j].Count(), problem.Blocks[j].Size));
            foreach (ImageForm form in forms[j])
            {
                stop.ThrowIfSet();
                form.Write(Blocks[j].Weights[_numbers.Count - Blocks[j].FirstForm]);
                Centre[_numbers.Count] = form.Centre;
                _numbers.Add(form, _numbers.Count);
            }
        }

        Terms = [.. products.Select(product => new ImageTerm(product.Coefficient, Array.ConvertAll(product.Forms, NumberOf)))];
        Degree = Terms.Max(term => term.Forms.Length);
        Errors = ImageErrors.Of(this, _numbers.Keys.Max(form => form.Error));
    }

    public IntegerProblem Problem { get; }

    /// <summary>The part's blocks, without the twins.</summary>
    public ImageBlock[] Blocks { get; }

    /// <summary>The forms where every spin is 0. Every form is within ±1 on real selections.</summary>
    public double[] Centre { get; }

    public ImageTerm[] Terms { get; }

    public int Forms => Centre.Length;

    /// <summary>The most factors that a term has.</summary>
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
        int exponent = problem.Terms.Max(term => FactorExponent(term) + IntegerVector.BitLengthOf(term.Coefficient));
        FormProduct[] products = Array.ConvertAll(problem.Terms, term => new FormProduct(
            Approximate.Scaled(term.Coefficient, FactorExponent(term) - exponent),
            [.. term.Factors.Select((form, j) => form is null ? null : FormOf(form, problem.OriginalOf(j))).OfType<ImageForm>()]));
        return new SpinImage(problem, exponent, products, [], stop);
    }

    /// <summary>The same objective, with more forms that no term has. <see cref="NumberOf"/> finds them.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public SpinImage WithForms(IEnumerable<ImageForm> spare, StopSignal stop) =>
        new(Problem, _exponent, Products(), spare, stop) { Errors = Errors, Remainders = Remainders };

    /// <summary>The image with other products in place of <see cref="Products"/>. The remainders hold the difference.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public SpinImage WithProducts(IReadOnlyList<FormProduct> products, Remainder[] remainders, StopSignal stop)
    {
        var image = new SpinImage(Problem, _exponent, products, [], stop) { Remainders = remainders };

        // A remainder adds up the old terms and then subtracts the new ones, which are fewer. So its rounding is at most that of
        // evaluating the old terms twice and the new ones once. Each image's own error comes on top of that.
        image.Errors = Errors.Plus(3, image.Errors, 2);
        return image;
    }

    /// <summary>The terms, in order, as what another image can be built from.</summary>
    public FormProduct[] Products()
    {
        ImageForm[] forms =
        [
            .. Blocks.SelectMany((block, j) => Indices.Below(block.Forms).Select(row =>
                new ImageForm(j, Centre[block.FirstForm + row], weights => block.Weights[row].CopyTo(weights)))),
        ];
        return Array.ConvertAll(Terms, term => new FormProduct(term.Coefficient, Array.ConvertAll(term.Forms, form => forms[form])));
    }

    public int NumberOf(ImageForm form) => _numbers[form];

    public int BlockOf(int form) => Array.FindLastIndex(Blocks, block => block.FirstForm <= form);

    public double Value(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (ImageTerm term in Terms)
        {
            double product = term.Coefficient;
            foreach (int form in term.Forms)
                product *= point[form];
            sum += product;
        }

        return sum;
    }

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

    /// <summary>A double that is at most the value on this image's scale.</summary>
    public double RoundDown(BigInteger value) => Math.BitDecrement(Exact.ToDouble(value, 1, -_exponent));

    /// <summary>A bound on this image's scale as one on the part's values, which are whole. Null when it is not finite.</summary>
    public BigInteger? ToBound(double bound)
    {
        if (!double.IsFinite(bound))
            return null;
        (long mantissa, int exponent) = Exact.Decompose(bound);
        return (BigInteger)mantissa << (exponent + _exponent);
    }
}

/// <summary>A term whose forms have no numbers yet.</summary>
internal sealed record FormProduct(double Coefficient, ImageForm[] Forms);
