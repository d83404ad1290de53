using System.Runtime.CompilerServices;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// What the multipliers are chosen to minimize: U + τ log det(I + c H⁻¹) − τ′ Σ log Dₖ, where H = I − S / σ in the symbols of
/// <see cref="RoundForm"/>. The least bound U has a singular H, and so an endless region. The barrier τ trades a little of the bound
/// for a small region, and τ′ keeps the weights away from 0. Each evaluation proves a bound on the way. One instance serves one
/// thread.
/// </summary>
/// <remarks>
/// The plain barrier −log det H falls without end as H grows. It would pay for prices that run away, and for weights that vanish where
/// the Lagrangian curves downward. This one levels off once H is past c.
/// </remarks>
internal sealed class Merit(FreeSpins free, Lagrangian lagrangian, RelaxModel model, StopSignal stop)
{
    // 1 + c. The barrier is the difference of two log determinants, at σ and at this many times σ.
    private const double Far = 1.15;

    // τ is this many times the gap over the rank, and τ′ this many times the gap over the number of items.
    private const double BarrierPerGap = 6, WeightBarrierPerGap = 1.2;

    private const int MostDoublings = 200, MostHalvings = 50;

    // The scale of the least bound can leave H too near to singular for its factorization. This times that scale does not.
    private const double SafeMargin = 1.001;

    private readonly MatrixKernels _kernels = model.Kernels;
    private readonly int _forms = model.Image.Forms;
    private readonly Triangles _triangles = new(model.Kernels, model.Image.Forms);
    private readonly Tridiagonal _tridiagonal = new(model.Kernels, model.Image.Forms);
    private readonly RoundForm _form = new(model.Image.Forms, model.Kernels);
    private readonly Matrix _farFactor = new(model.Image.Forms, model.Image.Forms), _added = new(model.Image.Forms, model.Image.Forms);
    private readonly Matrix _scratch = new(model.Image.Forms, model.Image.Forms);
    private readonly double[] _reciprocals = new double[model.Items], _spreads = new double[model.Items];
    private readonly double[] _vector = new double[model.Image.Forms];
    private double _threshold, _sharpness;

    // τ and τ′. The first evaluation sets them.
    private double _barrier, _weightBarrier;

    /// <summary>The least bound that has been proved since <see cref="Begin"/>, or was given to it.</summary>
    public double Bound { get; private set; }

    /// <summary>The evaluations since then.</summary>
    public long Passes { get; private set; }

    /// <param name="bound">A bound that is known already.</param>
    /// <param name="threshold">A bound below this drops the node.</param>
    /// <param name="sharpness">Divides the barriers. Above 1 it gives a lower bound, and a region that is of less use.</param>
    public void Begin(double bound, double threshold, double sharpness) =>
        (Bound, _threshold, _sharpness, _barrier, Passes) = (bound, threshold, sharpness, 0, 0);

    /// <summary>
    /// Fills in a pass from its multipliers, all but the slopes. False when the bound has fallen below the threshold, when floating
    /// point has failed, or after a stop.
    /// </summary>
    public bool TryEvaluate(Pass pass)
    {
        int count = free.Count;
        Passes++;
        lagrangian.Price(pass.Multipliers.AsSpan(count, lagrangian.Places.Length));
        if (!pass.Ellipsoid.TryEnclose(free, pass.Multipliers.AsSpan(0, count), _reciprocals.AsSpan(0, count), _triangles)
            || stop.IsSet)
            return false;
        _form.Load(lagrangian, pass.Ellipsoid, free);
        _tridiagonal.Load(_form.Square, _form.Linear);

        // A common scale of the weights is the one multiplier that is cheap to get right, and it keeps H positive definite.
        double total = pass.Ellipsoid.Total, tightest = BestScale(total, barrier: 0, weightBarrier: 0);
        if ((Certify(pass, tightest) ?? Certify(pass, SafeMargin * tightest)) is { } least && _barrier == 0)
        {
            double gap = Math.Max(Bound - _threshold, least.Error) / _sharpness;
            (_barrier, _weightBarrier) = (BarrierPerGap * gap / Math.Min(count, _forms), WeightBarrierPerGap * gap / count);
        }

        if (Bound < _threshold || !(_barrier > 0) || Certify(pass, BestScale(total, _barrier, _weightBarrier)) is not { } certificate)
            return false;
        if (!_form.TryFactor(Far * certificate.Scale, _farFactor, _triangles))
            return false;

        double logDeterminant = 0;
        for (int i = 0; i < _forms; i++)
            logDeterminant += 2 * Math.Log(_farFactor[i, i] / pass.Factor[i, i]);
        pass.Certificate = certificate;
        pass.Merit =
            certificate.Bound + _barrier * logDeterminant - _weightBarrier * (count * Math.Log(certificate.Scale) + pass.LogWeights);
        return Bound >= _threshold && !stop.IsSet;
    }

    /// <summary>Fills in the rest of the pass that was last evaluated.</summary>
    public void Differentiate(Pass pass)
    {
        pass.Ellipsoid.Root.CopyTo(pass.Shape);
        _triangles.SolveTransposed(pass.Factor, pass.Shape);
        _kernels.Combine(pass.Move, pass.Pull, pass.Shape);

        // At the relaxation's maximum, σDₖsₖ is half the item's gain.
        _kernels.Apply(_vector, lagrangian.Square, pass.Move);
        Doubles.AddScaled(_vector, lagrangian.Linear, 1);
        free.Project(pass.Spins, _vector);
        FindSpreads(pass);
        DifferentiateWeights(pass);
        DifferentiatePrices(pass);
        if (lagrangian.Sides is not [])
            DifferentiateSides(pass);
    }

    private Certificate? Certify(Pass pass, double scale)
    {
        Certificate? certificate = _form.Certify(scale, pass.Factor, pass.Pull, _triangles);
        Bound = certificate?.Bound < Bound ? certificate.Value.Bound : Bound;
        return certificate;
    }

    // Bisects on the merit's slope.
    private double BestScale(double total, double barrier, double weightBarrier)
    {
        double trace = 0;
        bool IsPast(double scale)
        {
            if (_tridiagonal.At(scale) is not { } at)
                return false;
            double farTrace = barrier > 0 ? _tridiagonal.At(Far * scale)?.Trace ?? 0 : 0;
            double slope = total - at.SquaredLength - barrier * (at.Trace - Far * farTrace) - weightBarrier * free.Count / scale;
            trace = slope > 0 ? at.Trace : trace;
            return slope > 0;
        }

        (double low, double high) = (0, 1.05);
        for (int step = 0; step < MostDoublings && !IsPast(high); step++)
            (low, high) = (high, 2 * high);

        // The reciprocal of the trace is about the distance to the scale at which H turns singular.
        for (int step = 0; step < MostHalvings && (high - low) * trace > 0.01 && high - low > 1e-9 * high && high > 1e-9; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = IsPast(middle) ? (low, middle) : (middle, high);
        }

        return high * (1 + 1e-12);
    }

    // By Woodbury's identity, the derivative of log det(σI − S) in log Dₖ is gₖᵀ(Q + QPPᵀQ)gₖ / σDₖ. This finds the difference of the
    // two numerators that the barrier has.
    private void FindSpreads(Pass pass)
    {
        _form.Half.CopyTo(_scratch);
        _triangles.SolveTransposed(_farFactor, _scratch);
        foreach (FreeBlock block in free.Blocks)
        {
            Matrix columns = _scratch.ColumnSlice(block.Source.FirstForm, block.Source.Forms), added = block.Of(_added);
            _kernels.MultiplyTransposed(added, columns, columns);
            for (int i = 0; i < added.Rows; i++)
            {
                Doubles.Scale(added[i], added[i], -1 / Far);
                Doubles.AddScaled(added[i], block.Of(lagrangian.Square)[i], 1 - 1 / Far);
            }
        }

        _triangles.SolveTransposed(pass.Factor, _form.Half);
        free.SquaredLengths(_spreads, _form.Half, _added, _scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiateWeights(Pass pass)
    {
        (double scale, double barrier, double floor) = (pass.Certificate.Scale, _barrier, _weightBarrier);
        double[] multipliers = pass.Multipliers, spins = pass.Spins, slope = pass.Slope, curvature = pass.Curvature;
        double inverseScale = 1 / scale;
        for (int k = 0, count = free.Count; k < count; k++)
        {
            double weight = scale * multipliers[k], reciprocal = _reciprocals[k] * inverseScale;
            double spin = spins[k] *= reciprocal;
            double meanSquare = spin * spin + barrier * _spreads[k] * reciprocal * reciprocal;
            slope[k] = weight * (1 - meanSquare) - floor;
            curvature[k] = weight * (1 + Math.Abs(meanSquare)) + floor;
        }
    }

    private void DifferentiatePrices(Pass pass)
    {
        for (int p = 0; p < lagrangian.Priced.Length; p++)
        {
            Span<double> direction = lagrangian.Directions[p];
            _kernels.Apply(_vector, pass.Shape, direction);
            double spread = Doubles.Dot(_vector, _vector);
            _kernels.Apply(_vector, pass.Ellipsoid.Root, direction);
            Triangles.SolveTransposed(_farFactor, _vector);
            spread -= Doubles.Dot(_vector, _vector);

            double offset = Doubles.Dot(direction, pass.Move) + lagrangian.Offsets[p], half = lagrangian.Halves[p];
            int at = free.Count + p;
            pass.Slope[at] = pass.Multipliers[at] * (half * half - offset * offset - _barrier * spread);
            pass.Curvature[at] = pass.Multipliers[at] * half * half + Math.Abs(pass.Slope[at]) + _barrier;
        }
    }

    // The derivative in a side's price is its quadratic's mean, over points that spread about the relaxation's maximum.
    private void DifferentiateSides(Pass pass)
    {
        Matrix spreads = _added;
        pass.Ellipsoid.Root.CopyTo(_scratch);
        _triangles.SolveTransposed(_farFactor, _scratch);
        _kernels.MultiplyTransposed(_form.Half, _scratch, _scratch);
        _kernels.MultiplyTransposed(spreads, pass.Shape, pass.Shape);
        for (int i = 0; i < _forms; i++)
            Doubles.AddScaled(spreads[i], _form.Half[i], -1);

        for (int s = 0; s < lagrangian.Sides.Length; s++)
        {
            (double mean, Expansion expansion) = lagrangian.Sides[s];
            mean += expansion.Value + Doubles.Dot(expansion.Gradient, pass.Move);
            _kernels.Apply(_vector, expansion.Square, pass.Move);
            for (int i = 0; i < _forms; i++)
            {
                double away = pass.Move[i] + expansion.Away[i];
                mean += _vector[i] * pass.Move[i] + _barrier * Doubles.Dot(expansion.Square[i], spreads[i]);
                mean += expansion.Excess[i] * (away * away + _barrier * spreads[i, i]);
                _vector[i] = expansion.Gradient[i] + 2 * _vector[i] + 2 * expansion.Excess[i] * away;
            }

            // The price pulls the maximum along the side's gradient, as far as the region lets it.
            double give = 0;
            for (int k = 0; k < _forms; k++)
                give += Math.Pow(Doubles.Dot(pass.Shape[k], _vector), 2) / 2;
            int at = free.Count + lagrangian.Priced.Length + s;
            pass.Slope[at] = pass.Multipliers[at] * mean;
            pass.Curvature[at] = pass.Multipliers[at] * pass.Multipliers[at] * give + Math.Abs(pass.Slope[at]) + _barrier;
        }
    }
}
