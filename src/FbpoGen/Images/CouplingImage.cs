using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Presolve.Spins;

namespace FbpoGen.Images;

/// <summary>
/// A quadratic part in floating point: its value is Offset + sᵀCs on the image's scale, where C is symmetric, sparse and zero on its
/// diagonal. The spins are those of a <see cref="SpinQuadratic"/>. It leaves out the part's limits.
/// </summary>
internal sealed class CouplingImage
{
    private readonly int[] _starts, _others;
    private readonly double[] _weights;

    // Every value of the part is a multiple of this.
    private readonly BigInteger _step;

    public CouplingImage(PolynomialPart part)
    {
        (Count, BigInteger offset, List<Coupling> couplings) = SpinQuadratic.Of(part);
        (Part, Scale) = (part, new ImageScale((int)part.Magnitude.GetBitLength()));
        _step = BigInteger.Max(1, part.Monomials.Aggregate(
            BigInteger.Zero, (divisor, monomial) => BigInteger.GreatestCommonDivisor(divisor, monomial.Coefficient)));
        (_starts, _others, _weights) = (new int[Count + 1], new int[2 * couplings.Count], new double[2 * couplings.Count]);
        foreach ((int first, int second, _) in couplings)
        {
            _starts[first + 1]++;
            _starts[second + 1]++;
        }

        for (int spin = 0; spin < Count; spin++)
            _starts[spin + 1] += _starts[spin];
        int[] next = [.. _starts];
        foreach ((int first, int second, BigInteger weight) in couplings)
        {
            // The spin form is of four times the value, and each coupling is in C twice.
            double entry = Exact.ToDouble(weight, 1, -Scale.Exponent - 3);
            (_others[next[first]], _weights[next[first]++]) = (second, entry);
            (_others[next[second]], _weights[next[second]++]) = (first, entry);
        }

        Offset = Exact.ToDouble(offset, 1, -Scale.Exponent - 2);
        Mass = Math.Abs(Offset) + Doubles.SumOfMagnitudes(_weights);
    }

    public PolynomialPart Part { get; }

    public ImageScale Scale { get; }

    /// <summary>The number of spins.</summary>
    public int Count { get; }

    /// <summary>The number of entries in C that are not zero.</summary>
    public int Entries => _weights.Length;

    /// <summary>Like each entry, it is rounded once.</summary>
    public double Offset { get; }

    /// <summary>The sum of the magnitudes of the offset and the entries. It is at most 1.</summary>
    public double Mass { get; }

    public ReadOnlySpan<int> Neighbours(int spin) => _others.AsSpan(_starts[spin].._starts[spin + 1]);

    public ReadOnlySpan<double> Weights(int spin) => _weights.AsSpan(_starts[spin].._starts[spin + 1]);

    /// <summary>What a bound must be below to rule out the target and all above it.</summary>
    public double Threshold(BigInteger target) => Scale.RoundDown(-RoundDownToValue(-target));

    /// <summary>A bound on this scale as one on the part's values. Null when it is not finite.</summary>
    public BigInteger? ToBound(double bound) => Scale.ToBound(bound) is { } whole ? RoundDownToValue(whole) : null;

    /// <summary>The selection at some spins, which are given by their signs.</summary>
    public ulong[] ToSelection(Func<int, bool> isUp) => Bits.Where(Part.Size, variable => isUp(variable + 1) == isUp(0));

    private BigInteger RoundDownToValue(BigInteger value) => _step * Exact.Floor(Exact.Ratio(value, _step));
}
