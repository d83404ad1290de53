using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Text;

/// <summary>
/// Keeps account of numbers that will be put over one denominator. There, a short list such as 1e-9999, 1, 1, … or
/// 1/2, 1/3, 1/5, … is far larger than its text, so its size is known, and limited, before it is built.
/// </summary>
internal sealed class LongNumbers(InputFile file)
{
    // Numbers up to this long are in proportion to the text that gives them.
    private const int OrdinaryBytes = 32;
    private const double BytesPerDigit = 0.42;

    private BigInteger _denominator = BigInteger.One;
    private long _count;
    private long _longestBits;
    private int _leastExponent;
    private int _greatestExponent;

    public void Add(Number number)
    {
        if (number.Long is { Value: var value })
            Add(value);
        else
            AddPowerOfTen(number.Exponent);
    }

    public void Add(double value) => AddPowerOfTen(value == 0 ? 0 : Math.ILogB(value) / 3);

    public void Add(Rational value)
    {
        _count++;
        _longestBits = Math.Max(_longestBits, value.Numerator.GetBitLength());
        if (!(_denominator % value.Denominator).IsZero)
            _denominator = Exact.Lcm(_denominator, value.Denominator);
        CheckedBytes();
    }

    /// <summary>Refuses the numbers so far if they are too large already.</summary>
    public void Check() => CheckedBytes();

    /// <summary>Counts the finished list against the file's limit.</summary>
    public void Charge() => file.LongNumberBytes = CheckedBytes();

    private void AddPowerOfTen(int exponent)
    {
        _count++;
        (_leastExponent, _greatestExponent) = (Math.Min(_leastExponent, exponent), Math.Max(_greatestExponent, exponent));
    }

    private long CheckedBytes()
    {
        double each = (_longestBits + _denominator.GetBitLength()) / 8.0 + (_greatestExponent - _leastExponent) * BytesPerDigit;
        long total = file.LongNumberBytes + (long)(Math.Max(0, each - OrdinaryBytes) * _count);
        return total <= InputLimits.LongNumberBytes ? total : throw file.Error(
            $"Over a common denominator, the numbers would pass the limit of {InputLimits.LongNumberBytes >> 20} MB. "
            + "Round the longest ones, or those with extreme exponents.");
    }
}
