using System.Numerics;
using System.Runtime.CompilerServices;

namespace FbpoGen.Numerics;

/// <summary>Arithmetic on machine words that is exact, or says that it would not be.</summary>
internal static class Words
{
    /// <summary>The powers of five that fit in a word.</summary>
    public static ReadOnlySpan<long> PowersOfFive =>
    [
        1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625, 30517578125,
        152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625, 476837158203125, 2384185791015625,
        11920928955078125, 59604644775390625, 298023223876953125, 1490116119384765625, 7450580596923828125,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Magnitude(long value) => (ulong)((value ^ (value >> 63)) - (value >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryMultiply(long left, long right, out long product) => Math.BigMul(left, right, out product) == product >> 63;

    /// <summary>Gives value × 2^twos × 5^fives, for powers that are not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryScale(long value, int twos, int fives, out long scaled)
    {
        scaled = 0;
        if (twos > 62 || fives >= PowersOfFive.Length || !TryMultiply(value, PowersOfFive[fives], out long odd))
            return value == 0;
        scaled = odd << twos;
        return scaled >> twos == odd;
    }

    /// <summary>The sign of a × b − c × d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CompareProducts(long a, long b, long c, long d)
    {
        long leftHigh = Math.BigMul(a, b, out long leftLow), rightHigh = Math.BigMul(c, d, out long rightLow);
        return leftHigh != rightHigh ? leftHigh.CompareTo(rightHigh) : ((ulong)leftLow).CompareTo((ulong)rightLow);
    }

    /// <summary>The greatest common divisor of two numbers that are not negative.</summary>
    public static long Gcd(long left, long right)
    {
        while (right != 0)
            (left, right) = (right, left % right);
        return left;
    }

    /// <summary>The number if it is positive, and otherwise zero. There is no branch to mispredict.</summary>
    /// <remarks>A shift counts modulo the width, so one of 127 spreads the sign of a long too.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T PositivePart<T>(T value)
        where T : IBinaryInteger<T> => value & ~(value >> 127);
}
