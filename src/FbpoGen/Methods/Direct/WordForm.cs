using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// An affine form in machine words: so many units for each chosen item, plus a constant number of units. A form that does not fit is
/// the default value.
/// </summary>
internal readonly struct WordForm
{
    /// <summary>Below this mass, a form's values can be doubled, added and compared in a long.</summary>
    public const double MostMass = 1L << 61;

    private readonly long[] _words;
    private readonly int _size;

    private WordForm(long[] words, int size, long constant, WordRatio unit, bool isSigned, long total, double mass) =>
        (_words, _size, Constant, Unit, IsSigned, Total, Mass) = (words, size, constant, unit, isSigned, total, mass);

    public bool Fits => Unit.Fits;

    /// <summary>The weights, in units.</summary>
    public ReadOnlySpan<long> Column => _words.AsSpan(0, _size);

    public long Constant { get; }

    public WordRatio Unit { get; }

    /// <summary>Whether an item that is not chosen counts −1, and not 0.</summary>
    public bool IsSigned { get; }

    /// <summary>The sum of the weights.</summary>
    public long Total { get; }

    /// <summary>
    /// To within a few roundings, at least the magnitudes of the constant and of all the weights together, once the form is written
    /// over 0/1 variables. So it bounds every value of the form, and every partial sum on the way to one.
    /// </summary>
    public double Mass { get; }

    /// <summary>The form over the first so many words, which must not change while it is in use.</summary>
    public static WordForm Of(long[] words, int size, long constant, WordRatio unit, bool isSigned)
    {
        // The halves of up to 2³¹ magnitudes each sum within a word.
        ulong high = 0, low = 0;
        long total = 0;
        foreach (long weight in words.AsSpan(0, size))
        {
            ulong magnitude = Words.Magnitude(weight);
            (high, low, total) = (high + (magnitude >> 32), low + (uint)magnitude, total + weight);
        }

        // With s = 2x − 1, a signed weight is doubled, and is also taken from the constant.
        double mass = ((double)(long)high * (1L << 32) + (long)low) * (isSigned ? 3 : 1) + Math.Abs((double)constant);
        return mass < MostMass ? new(words, size, constant, unit, isSigned, total, mass) : default;
    }

    /// <summary>The sum of scaled forms on one block, written into a buffer. The default value if it does not fit.</summary>
    /// <param name="parts">The forms, each with the worth of one of its units.</param>
    /// <param name="constant">A number to add.</param>
    /// <param name="isSigned">Whether the sum is to be signed, which it can be only if all its parts are.</param>
    /// <param name="buffer">Has a place for each item.</param>
    public static WordForm Sum(ReadOnlySpan<(WordRatio Unit, WordForm Form)> parts, WordRatio constant, bool isSigned, long[] buffer)
    {
        WordRatio unit = constant;
        foreach ((WordRatio partUnit, WordForm form) in parts)
            unit = isSigned && !form.IsSigned ? default : WordRatio.CommonUnit(unit, partUnit);
        if (!unit.Fits)
            return default;

        (Int128 units, double mass) = constant.In(unit);
        long shift = (long)units;
        Span<long> sum = buffer.AsSpan(0, parts[0].Form._size);
        sum.Clear();
        foreach ((WordRatio partUnit, WordForm form) in parts)
        {
            (Int128 scale, double size) = partUnit.In(unit);
            mass += size * Math.Max(1, form.Mass);
            shift += form.AddTo(sum, (long)scale, isSigned);
        }

        // The sums may have wrapped round, but not if the parts' masses together are small.
        return mass < MostMass ? Of(buffer, sum.Length, shift, unit.IsZero ? WordRatio.One : unit, isSigned) : default;
    }

    /// <summary>The value in units, when the given items are chosen.</summary>
    public long ValueAt(ReadOnlySpan<int> chosen)
    {
        long sum = 0;
        foreach (int item in chosen)
            sum += _words[item];
        return Constant + (IsSigned ? 2 * sum - Total : sum);
    }

    /// <summary>A copy of the weights, at their worth.</summary>
    public Weights ToWeights()
    {
        Rational unit = Unit.ToRational();
        return new Weights(IntegerVector.Own(Column.ToArray()).Times(unit.Numerator), unit.Denominator);
    }

    /// <summary>Whether the two are written alike. Forms that are not may still be equal.</summary>
    public bool IsWrittenLike(in WordForm other) =>
        Fits && Unit == other.Unit && Constant == other.Constant && IsSigned == other.IsSigned && Column.SequenceEqual(other.Column);

    // Adds a multiple of the weights, and returns that of the constant.
    private long AddTo(Span<long> sum, long scale, bool asSigned)
    {
        bool isRewritten = IsSigned && !asSigned;
        long factor = isRewritten ? 2 * scale : scale;
        ReadOnlySpan<long> weights = Column;
        for (int k = 0; k < sum.Length; k++)
            sum[k] += factor * weights[k];
        return scale * (isRewritten ? Constant - Total : Constant);
    }
}
