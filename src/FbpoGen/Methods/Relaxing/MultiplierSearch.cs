using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Relaxing;

/// <summary>A few steps of L-BFGS on the logarithms of the multipliers. It only steers. One instance serves one thread.</summary>
internal sealed class MultiplierSearch(Merit merit, RelaxModel model)
{
    private const int Steps = 4, MostTries = 6;
    private const double LongestStep = 1.5, Sufficient = 0.05;

    // A step that promises less than this share of the gap is not taken.
    private const double Negligible = 1e-3;

    // The last step's pair is never used.
    private readonly CurvaturePairs _pairs = new(Steps - 1, model.Items + model.Prices);
    private Pass _here = NewPass(model), _there = NewPass(model);
    private int _weights;

    /// <summary>The best pass found from a start. Null when there is none, as <see cref="Merit.TryEvaluate"/> explains.</summary>
    public Pass? Improve(ReadOnlySpan<double> weights, ReadOnlySpan<double> prices, double threshold)
    {
        _weights = weights.Length;
        _pairs.Reset(weights.Length + prices.Length);
        weights.CopyTo(_here.Multipliers);
        prices.CopyTo(_here.Multipliers.AsSpan(_weights));
        _here.LogWeights = 0;
        if (!merit.TryEvaluate(_here))
            return null;
        merit.Differentiate(_here);

        for (int step = 0; step < Steps; step++)
        {
            Span<double> move = _pairs.NextMove;
            FindDirection(move);
            double descent = Doubles.Dot(move, _here.Slope);
            if (!(-descent > Negligible * (_here.Certificate.Bound - threshold)) || !TryStep(move, descent))
                break;
            merit.Differentiate(_there);
            Doubles.Subtract(_pairs.NextTurn, _there.Slope, _here.Slope);
            _pairs.Add();
            (_here, _there) = (_there, _here);
        }

        return merit.Bound < threshold ? null : _here;
    }

    private static Pass NewPass(RelaxModel model) => new(model.Image.Forms, model.Items, model.Prices);

    // Writes start × e^move, nearly, and returns the sum of the moves. They are short, so a series and four squarings will do.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Advance(Span<double> target, ReadOnlySpan<double> start, ReadOnlySpan<double> move)
    {
        static Vector<double> Exp(Vector<double> x)
        {
            x *= 1.0 / 16;
            Vector<double> one = Vector<double>.One, y = one + x * (one + x * 0.5 * (one + x * (1.0 / 3) * (one + x * 0.25)));
            y *= y;
            y *= y;
            y *= y;
            return y * y;
        }

        Vector<double> sums = default;
        int k = 0;
        for (; k <= move.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            sums += new Vector<double>(move[k..]);
            (new Vector<double>(start[k..]) * Exp(new Vector<double>(move[k..]))).CopyTo(target[k..]);
        }

        double sum = Vector.Sum(sums);
        for (; k < move.Length; k++)
        {
            sum += move[k];
            target[k] = start[k] * Math.Exp(move[k]);
        }

        return sum;
    }

    // The two loops of L-BFGS, around a division by the curvatures.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindDirection(Span<double> move)
    {
        Doubles.Scale(move, _here.Slope, -1);
        _pairs.Unwind(move);
        double[] curvature = _here.Curvature;
        for (int k = 0; k < move.Length; k++)
            move[k] /= curvature[k];
        _pairs.Rewind(move);
        foreach (ref double entry in move)
            entry = entry > LongestStep ? LongestStep : entry < -LongestStep ? -LongestStep : entry;
    }

    // Shortens the move until the merit falls by a share of what the slope promises.
    private bool TryStep(Span<double> move, double descent)
    {
        for (int tries = 0; tries < MostTries; tries++)
        {
            _there.LogWeights = _here.LogWeights + Advance(_there.Multipliers, _here.Multipliers, move[.._weights]);
            Advance(_there.Multipliers.AsSpan(_weights), _here.Multipliers.AsSpan(_weights), move[_weights..]);
            if (!merit.TryEvaluate(_there))
                return false;
            double change = _there.Merit - _here.Merit;
            if (change < Sufficient * descent)
                return true;

            // To the least of the parabola that has this slope and passes through that value.
            double shortening = Math.Clamp(-descent / (2 * (change - descent)), 0.1, 0.6);
            Doubles.Scale(move, move, shortening);
            descent *= shortening;
        }

        return false;
    }
}
