using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Formats.Text;

/// <summary>
/// Collects a file's numbers. Over one denominator, a short list such as 1e-9999, 1, 1, … or 1/2, 1/3, 1/5, … is
/// far larger than its text, so its size is known, and limited, before it is built.
/// </summary>
internal sealed class NumberList(InputFile file, int capacity = 0)
{
    // Numbers up to this long are in proportion to the text that gives them.
    private const int OrdinaryBytes = 32;
    private const double BytesPerDigit = 0.42;

    private readonly WeightsBuilder _builder = new(capacity);
    private BigInteger _denominator = BigInteger.One;
    private long _longestBits;
    private int _leastExponent;
    private int _greatestExponent;

    public int Count => _builder.Count;

    public void Add(Number number)
    {
        if (number.Long is { Value: var value })
        {
            _longestBits = Math.Max(_longestBits, value.Numerator.GetBitLength());
            if (!(_denominator % value.Denominator).IsZero)
                _denominator = Exact.Lcm(_denominator, value.Denominator);
            CheckedBytes();
            _builder.Add(value);
            return;
        }

        _leastExponent = Math.Min(_leastExponent, number.Exponent);
        _greatestExponent = Math.Max(_greatestExponent, number.Exponent);
        _builder.AddScientific(number.Mantissa, number.Exponent);
    }

    public void Add(double value)
    {
        if (value != 0)
        {
            int bits = Math.ILogB(value);
            (_leastExponent, _greatestExponent) = (Math.Min(_leastExponent, bits / 3), Math.Max(_greatestExponent, bits / 3));
        }

        _builder.Add(value);
    }

    public void CheckSize() => CheckedBytes();

    /// <summary>Counts the finished list against the file's limit.</summary>
    public void Charge() => file.LongNumberBytes = CheckedBytes();

    public Weights Build()
    {
        Charge();
        return _builder.Build();
    }

    private long CheckedBytes()
    {
        double each = (_longestBits + _denominator.GetBitLength()) / 8.0 + (_greatestExponent - _leastExponent) * BytesPerDigit;
        long total = file.LongNumberBytes + (long)(Math.Max(0, each - OrdinaryBytes) * Count);
        return total <= InputLimits.LongNumberBytes ? total : throw file.Error(
            $"Over a common denominator, the numbers would pass the limit of {InputLimits.LongNumberBytes >> 20} MB. "
            + "Round the longest ones, or those with extreme exponents.");
    }
}
