using System.Runtime.CompilerServices;

namespace FbpoGen.Numerics;

/// <summary>
/// The memory of L-BFGS: the latest few moves, each with the turn that it gave the gradient. A direction is found by unwinding the
/// gradient, dividing it by a guess at the curvatures, and rewinding it.
/// </summary>
/// <param name="capacity">The most pairs that count.</param>
/// <param name="longest">The most entries in a vector.</param>
internal sealed class CurvaturePairs(int capacity, int longest)
{
    // The oldest first. There is one to spare, for the pair that is being written.
    private readonly List<Pair> _pairs = [.. Enumerable.Range(0, capacity + 1).Select(_ => new Pair(longest))];
    private int _count, _length;

    public Span<double> NextMove => _pairs[_count].Move.AsSpan(0, _length);

    public Span<double> NextTurn => _pairs[_count].Turn.AsSpan(0, _length);

    /// <summary>Forgets all, and goes on with vectors of this length.</summary>
    public void Reset(int length) => (_count, _length) = (0, length);

    /// <summary>Returns the inner product of the next move and turn, and keeps them if that is positive.</summary>
    public double Add()
    {
        double overlap = _pairs[_count].Overlap = Doubles.Dot(NextMove, NextTurn);
        _count += overlap > 0 ? 1 : 0;
        if (_count > capacity)
        {
            _pairs.Add(_pairs[0]);
            _pairs.RemoveAt(0);
            _count--;
        }

        return overlap;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unwind(Span<double> direction)
    {
        for (int m = _count - 1; m >= 0; m--)
        {
            Pair pair = _pairs[m];
            pair.Share = Doubles.Dot(direction, pair.Move) / pair.Overlap;
            Doubles.AddScaled(direction, pair.Turn, -pair.Share);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rewind(Span<double> direction)
    {
        for (int m = 0; m < _count; m++)
        {
            Pair pair = _pairs[m];
            Doubles.AddScaled(direction, pair.Move, pair.Share - Doubles.Dot(direction, pair.Turn) / pair.Overlap);
        }
    }

    private sealed class Pair(int length)
    {
        public double[] Move { get; } = new double[length];

        public double[] Turn { get; } = new double[length];

        public double Overlap { get; set; }

        public double Share { get; set; }
    }
}
