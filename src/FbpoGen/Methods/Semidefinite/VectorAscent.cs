using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>Raises a <see cref="VectorProgram"/>'s merit by L-BFGS on the unit spheres. One instance serves one thread.</summary>
internal sealed class VectorAscent(VectorProgram program, NodeForm form, int size, int dimension)
{
    private const int Memory = 3, MostTries = 8;
    private const double Sufficient = 1e-3, Shortening = 0.3;

    // Out of the 32,767 that a saved coordinate can reach.
    private const double Noise = 500;

    private readonly CurvaturePairs _pairs = new(Memory, dimension * SpinVectors.RunFor(size));
    private readonly double[] _move = new double[dimension * SpinVectors.RunFor(size)];
    private readonly double[] _reaches = new double[SpinVectors.RunFor(size)];
    private VectorPoint _there = new(size, dimension);
    private double _stepScale;

    public VectorPoint Here { get; private set; } = new(size, dimension);

    /// <summary>The root mean square of the slope's length for each spin.</summary>
    public double Drift => Doubles.Norm(Here.Slope.AsSpan(0, Length)) / Math.Sqrt(form.Count);

    private int Run => SpinVectors.RunFor(form.Count);

    private int Length => dimension * Run;

    /// <summary>Starts from a node's vectors. A little noise keeps each from being zero, and restores any lost rank.</summary>
    public void Load(SemidefiniteNode node)
    {
        var random = new SplitMix(1);
        Array.Clear(Here.Vectors);
        for (int spin = 0; spin < node.Count; spin++)
        {
            for (int k = 0; k < dimension; k++)
                Here.Vectors[k * Run + spin] = node.Vectors[spin * dimension + k] + Noise * random.NextSigned();
        }

        SpinVectors.Advance(Here.Vectors, Here.Vectors, Here.Vectors, 0, Run, Length);
        _stepScale = 0.1;
    }

    /// <summary>The vectors, as a node holds them.</summary>
    public short[] Save()
    {
        short[] vectors = new short[form.Count * dimension];
        for (int at = 0; at < vectors.Length; at++)
            vectors[at] = (short)(short.MaxValue * Here.Vectors[at % dimension * Run + at / dimension]);
        return vectors;
    }

    /// <summary>Takes up to so many steps, and returns the number of evaluations. The last was of <see cref="Here"/>.</summary>
    public int Climb(int steps)
    {
        program.Evaluate(Here);
        SetReaches();
        _pairs.Reset(Length);
        int evaluations = 1;
        for (int step = 0; step < steps; step++)
        {
            Span<double> move = _move.AsSpan(0, Length);
            Here.Slope.AsSpan(0, Length).CopyTo(move);
            _pairs.Unwind(move);
            SpinVectors.Scale(_move, _reaches, _stepScale, Run, Length);
            _pairs.Rewind(move);
            if (!TryStep(2 * Doubles.Dot(move, Here.Slope), ref evaluations))
            {
                program.Evaluate(Here);
                break;
            }

            Remember();
            (Here, _there) = (_there, Here);
        }

        return evaluations;
    }

    // A vector's curvature is about its dual. The typical one keeps a weakly held vector from flying off.
    private void SetReaches()
    {
        double typical = Doubles.SumOfMagnitudes(Here.Duals.AsSpan(0, form.Count)) / form.Count + Rounding.LeastMass;
        for (int spin = 0; spin < Run; spin++)
            _reaches[spin] = 1 / (Math.Abs(Here.Duals[spin]) + typical / 2);
    }

    private bool TryStep(double ascent, ref int evaluations)
    {
        double step = 1;
        for (int tries = 0; tries < MostTries && ascent > 0; tries++, step *= Shortening)
        {
            SpinVectors.Advance(_there.Vectors, Here.Vectors, _move, step, Run, Length);
            program.Evaluate(_there);
            evaluations++;
            if (_there.Merit - Here.Merit > Sufficient * step * ascent)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember()
    {
        Span<double> move = _pairs.NextMove, turn = _pairs.NextTurn;
        Doubles.Subtract(move, _there.Vectors, Here.Vectors);
        Doubles.Subtract(turn, Here.Slope, _there.Slope);
        if (_pairs.Add() is not (> 0 and double overlap))
            return;
        turn.CopyTo(_move);
        SpinVectors.Scale(_move, _reaches, 1, Run, Length);
        _stepScale = overlap / Doubles.Dot(turn, _move);
    }
}
