using System.Runtime.CompilerServices;
using FbpoGen.Matrices;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>
/// A triangle inequality, with its price. Of any three signs two agree, so 1 + ab + ac + bc ≥ 0. Here those are the first spin, and
/// the second and third times their own signs. The spins are in rising order.
/// </summary>
internal record struct Triangle(int First, int Second, int Third, int SecondSign, int ThirdSign)
{
    // A triangle is packed with this many bits for each spin.
    private const int SpinBits = 10, SpinMask = (1 << SpinBits) - 1;

    public double Price { get; set; }

    /// <summary>Identifies the inequality, whatever its price.</summary>
    public readonly int Key =>
        First | Second << SpinBits | Third << 2 * SpinBits | (SecondSign < 0 ? 1 << 30 : 0) | (ThirdSign < 0 ? 1 << 31 : 0);

    public static Triangle Unpack(long word)
    {
        int key = (int)word;
        return new(key & SpinMask, key >> SpinBits & SpinMask, key >> 2 * SpinBits & SpinMask, 1 - (key >> 29 & 2), key < 0 ? -1 : 1)
        {
            Price = BitConverter.Int32BitsToSingle((int)(word >> 32)),
        };
    }

    public readonly long Pack() => (long)BitConverter.SingleToInt32Bits((float)Price) << 32 | (uint)Key;

    /// <summary>Whether it is an inequality on so many spins, with a price that a bound can use.</summary>
    public readonly bool IsValid(int spins)
    {
        bool isInOrder = First < Second && Second < Third && Third < spins;
        return isInOrder && Price >= 0 && double.IsFinite(Price);
    }

    /// <summary>The left side, with a matrix's entries in place of the products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Slack(Matrix products) =>
        1 + SecondSign * products[First, Second] + ThirdSign * (products[First, Third] + SecondSign * products[Second, Third]);

    /// <summary>Adds so many times the products to a symmetric matrix's quadratic form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(Matrix form, double times)
    {
        double second = times / 2 * SecondSign, third = times / 2 * ThirdSign;
        form[Second, First] = form[First, Second] += second;
        form[Third, First] = form[First, Third] += third;
        form[Third, Second] = form[Second, Third] += third * SecondSign;
    }

    /// <summary>The same inequality after a merger. Null if two of its spins have become one.</summary>
    public readonly Triangle? After(Merger merger)
    {
        Literal a = merger.Apply(new(First, 1)), b = merger.Apply(new(Second, SecondSign)), c = merger.Apply(new(Third, ThirdSign));
        (a, b) = a.Spin < b.Spin ? (a, b) : (b, a);
        (b, c) = b.Spin < c.Spin ? (b, c) : (c, b);
        (a, b) = a.Spin < b.Spin ? (a, b) : (b, a);
        return a.Spin == b.Spin || b.Spin == c.Spin
            ? null
            : new Triangle(a.Spin, b.Spin, c.Spin, a.Sign * b.Sign, a.Sign * c.Sign) { Price = Price };
    }
}
