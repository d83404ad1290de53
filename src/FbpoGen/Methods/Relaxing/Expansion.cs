using System.Runtime.CompilerServices;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// A quadratic that bounds some terms f of an image on a box. For z = centre + u in the box,
/// f(z) ≤ Value + ⟨Gradient, u⟩ + uᵀ Square u + Σ Excess[i] (u[i] + Away[i])² + Error, and the derivative in form i is within
/// Drift[i] of that of the first three terms. One instance serves one thread.
/// </summary>
internal sealed class Expansion(SpinImage image, ImageTerm[] terms, MatrixKernels kernels)
{
    // Keeps the quotients below finite. A wider box is as sound.
    private const double LeastHalf = 1e-18;

    // A range that is within this share of its middle counts as a point, and one that has no more on one side of 0 has a sign.
    private const double Narrow = 0.05;

    private readonly double[] _point = new double[image.Forms], _largest = new double[image.Forms], _pull = new double[image.Forms];
    private readonly double[] _monomials = new double[terms.Max(term => term.Forms.Length) + 1];

    public double Value { get; private set; }

    public double[] Gradient { get; } = new double[image.Forms];

    public Matrix Square { get; } = new(image.Forms, image.Forms);

    /// <summary>What bounds the monomials of degree three and more.</summary>
    public double[] Excess { get; } = new double[image.Forms];

    /// <summary>The centre, less the point about which the terms were expanded.</summary>
    public double[] Away { get; } = new double[image.Forms];

    /// <summary>How far the box reaches from that point.</summary>
    public double[] Half { get; } = new double[image.Forms];

    /// <summary>How large each coordinate of u can be.</summary>
    public double[] Reach { get; } = new double[image.Forms];

    /// <summary>It also covers the rounding of one inner product with the gradient.</summary>
    public double[] Drift { get; } = new double[image.Forms];

    /// <summary>Covers the rounding here, and that of multiplying out the squares beside <see cref="Excess"/>.</summary>
    public double Error { get; private set; }

    /// <summary>Expands on the box that the first ranges give, one for each form.</summary>
    public void On(ReadOnlySpan<double> centre, ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        ChoosePoint(low, high);
        for (int i = 0; i < _point.Length; i++)
        {
            Away[i] = centre[i] - _point[i];
            Half[i] = Math.Max(high[i] - _point[i], _point[i] - low[i]) * Rounding.Up + LeastHalf;
            Reach[i] = Math.Max(high[i] - centre[i], centre[i] - low[i]) * Rounding.Up;
            _largest[i] = Math.Abs(_point[i]) + Math.Abs(Away[i]) + Reach[i] + LeastHalf;
        }

        Square.Clear();
        Array.Clear(Gradient);
        Array.Clear(Excess);
        Array.Clear(Drift);
        (Value, Error) = (0, Rounding.Floor);

        // No summand passes through more roundings than this, and their magnitudes add up to the terms at the largest forms.
        double relative = (2 * terms.Length + 3 * (_monomials.Length - 1) + 3 * image.Forms + 10) * Rounding.Step;
        foreach (ImageTerm term in terms)
            Add(term, relative);
        for (int i = 0; i < _point.Length; i++)
            Error += relative * Excess[i] * Math.Pow(Math.Abs(Away[i]) + Reach[i], 2);

        // So far all is about the point. This moves it to the centre.
        kernels.Apply(_pull, Square, Away);
        Value += Doubles.Dot(Gradient, Away) + Doubles.Dot(_pull, Away);
        Doubles.AddScaled(Gradient, _pull, 2);
    }

    private static double ProductWithout(ImageTerm term, double[] point, int first, int second)
    {
        double product = term.Coefficient;
        for (int k = 0; k < term.Forms.Length; k++)
            product *= k == first || k == second ? 1 : point[term.Forms[k]];
        return product;
    }

    // A long product is expanded about 0 until all its factors have known signs. About the middles any sooner, a child would get a
    // worse bound than its parent has.
    private void ChoosePoint(ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        for (int i = 0; i < _point.Length; i++)
            _point[i] = (low[i] + high[i]) / 2;
        foreach (ImageTerm term in terms.Where(term => term.Forms.Length > 2))
        {
            bool hasOpenSign = false;
            foreach (int form in term.Forms)
                hasOpenSign |= Math.Min(-low[form], high[form]) > Narrow * (high[form] - low[form]);
            foreach (int form in hasOpenSign ? term.Forms : [])
                _point[form] = high[form] - low[form] < Narrow * Math.Abs(_point[form]) ? _point[form] : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ImageTerm term, double relative)
    {
        int[] forms = term.Forms;
        Value += ProductWithout(term, _point, -1, -1);
        Error += relative * Math.Abs(ProductWithout(term, _largest, -1, -1));
        for (int a = 0; a < forms.Length; a++)
        {
            Gradient[forms[a]] += ProductWithout(term, _point, a, -1);
            Drift[forms[a]] += relative * Math.Abs(ProductWithout(term, _largest, a, -1)) + Rounding.Floor;
            for (int b = 0; b < a; b++)
            {
                double half = ProductWithout(term, _point, a, b) / 2;
                Square[forms[a], forms[b]] += half;
                Square[forms[b], forms[a]] += half;
            }

            if (forms.Length > 2)
                BoundHigherMonomials(term, a);
        }
    }

    // By the means' inequality, a product of three or more offsets δ, each within ±h, is at most Π h × the mean of δ² / h². This adds
    // the share of one factor in all the monomials that have its offset.
    private void BoundHigherMonomials(ImageTerm term, int place)
    {
        // Entry k sums the bounds of the other factors' monomials that have k offsets.
        Span<double> sums = _monomials.AsSpan(0, term.Forms.Length);
        sums.Clear();
        sums[0] = Math.Abs(term.Coefficient);
        for (int other = 0; other < term.Forms.Length; other++)
        {
            (double size, double half) = (Math.Abs(_point[term.Forms[other]]), Half[term.Forms[other]]);
            for (int k = sums.Length - 1; k >= 0 && other != place; k--)
                sums[k] = sums[k] * size + (k > 0 ? sums[k - 1] * half : 0);
        }

        int form = term.Forms[place];
        for (int k = 2; k < sums.Length; k++)
        {
            Excess[form] += sums[k] / ((k + 1) * Half[form]) * Rounding.Up;
            Drift[form] += sums[k] * Rounding.Up;
        }
    }
}
