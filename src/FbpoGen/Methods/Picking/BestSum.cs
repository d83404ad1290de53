using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Picking;

/// <summary>Bounds the largest sum of gains that one block's limits allow. One instance serves one thread.</summary>
internal sealed class BestSum(GroupLimits? limits, int size, MatrixKernels kernels)
{
    private const int MostTries = 4;

    // A count that misses its limit by this share loosens the bound by about the square of that. Later tries allow twice as much.
    private const double Tolerance = 1.0 / 12;

    private readonly Greedy? _greedy = limits is null ? null : new Greedy(limits);
    private readonly double[] _gains = new double[limits is null ? 0 : size];
    private double _price;

    /// <summary>The work of one bound.</summary>
    public static long Work(GroupLimits? limits, int size) =>
        30 + (limits is null ? size / 6 : limits.Groups.Length > 1 ? 8L * size : size / 2 + 200);

    /// <summary>The work beyond that so far, where the price had to be given up for a greedy choice.</summary>
    public long ExtraWork { get; private set; }

    /// <summary>Forgets the price, which each bound otherwise takes over from the one before.</summary>
    public void Reset() => _price = 0;

    /// <summary>At least the best sum of the gains first + times × second, as they are rounded.</summary>
    public double Bound(ReadOnlySpan<double> first, ReadOnlySpan<double> second, double times)
    {
        CountRange range = limits?.Total ?? new CountRange(0, size);
        for (int tries = 0; tries < MostTries && !(limits?.Groups.Length > 1); tries++)
        {
            // At any price, a selection gains at most what all items have above the price, plus the price for each place.
            (double excess, int count) = kernels.Above(first, second, times, _price);
            int places = _price > 0 ? range.Most : _price < 0 ? range.Least : Math.Clamp(count, range.Least, range.Most);
            if (Math.Abs(count - places) <= Tolerance * places * (1 + tries / 2))
                return excess + _price * places + (size + 4) * Rounding.Step * (excess + Math.Abs(_price) * size);
            if (count == 0 || places == 0)
                break;

            // This would hit the limit if the gains above the price fell off exponentially.
            double next = _price + excess / count * Math.Log((double)count / places);
            _price = next * _price < 0 ? 0 : next;
        }

        ExtraWork += limits?.Groups.Length > 1 ? 0 : 3L * size;
        return Greedily(first, second, times);
    }

    private double Greedily(ReadOnlySpan<double> first, ReadOnlySpan<double> second, double times)
    {
        first.CopyTo(_gains);
        Doubles.AddScaled(_gains, second, times);
        (double sum, double magnitude, double least) = (0, 0, double.PositiveInfinity);
        foreach (int item in _greedy!.Choose(_gains))
            (sum, magnitude, least) = (sum + _gains[item], magnitude + Math.Abs(_gains[item]), Math.Min(least, _gains[item]));
        _price = double.IsFinite(least) ? least : 0;
        return sum + (size + 4) * Rounding.Step * magnitude;
    }
}
