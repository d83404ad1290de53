using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>Reads the number types of a term exactly. The JIT resolves each test on the type, so nothing is boxed.</summary>
internal static class Numbers
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite<T>(T value)
        where T : struct => value switch
        {
            double number => double.IsFinite(number),
            float number => float.IsFinite(number),
            Rational number => !number.Denominator.IsZero,
            _ => true,
        };

    /// <summary>Zero for anything but an infinity.</summary>
    public static int SignOfInfinity<T>(T value)
        where T : struct => value switch
        {
            double.PositiveInfinity or float.PositiveInfinity => 1,
            double.NegativeInfinity or float.NegativeInfinity => -1,
            _ => 0,
        };

    public static T InfinityOrZero<T>()
        where T : struct => double.PositiveInfinity is T wide ? wide : float.PositiveInfinity is T narrow ? narrow : default;

    public static string DescribeNotFinite<T>(T value) =>
        value is Rational ? "NaN, as default(Rational) is," : FormattableString.Invariant($"{value}");

    public static Rational ToRational<T>(T value)
        where T : struct => value switch
        {
            int number => number,
            long number => number,
            float number => Exact.FromDouble(number),
            double number => Exact.FromDouble(number),
            decimal number => Exact.FromDecimal(number),
            BigInteger number => number,
            Rational number => Exact.Reduce(number),
            _ => throw new NotSupportedException($"{typeof(T).Name} is not one of a term's number types."),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add<T>(WeightsBuilder weights, T value)
        where T : struct
    {
        if (value is long integer)
            weights.Add(integer);
        else if (value is int small)
            weights.Add(small);
        else if (value is double binary)
            weights.Add(binary);
        else if (value is float single)
            weights.Add(single);
        else if (value is decimal money)
            weights.Add(money);
        else
            weights.Add(ToRational(value));
    }
}
