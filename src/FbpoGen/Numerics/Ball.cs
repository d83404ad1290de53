using System.ComponentModel;
using System.Runtime.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.CompilerServices;

/// <summary>A real number that is known to lie within a radius of a double. Only generated code uses it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Ball
{
    internal readonly double Middle;
    internal readonly double Radius;

    internal Ball(double middle, double radius) => (Middle, Radius) = (middle, radius);

    /// <summary>A double that is at least the number. It is exactly zero for an exact zero.</summary>
    internal double Upper => Middle + Radius + Rounding.Step * (Math.Abs(Middle) + Radius);

    /// <summary>A ball that holds the product of any two numbers from the operands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator *(Ball left, Ball right)
    {
        // (a + δ)(b + ε) − ab = aε + δ(b + ε), and the product itself is rounded once.
        double middle = left.Middle * right.Middle;
        double spread = Math.Abs(left.Middle) * right.Radius + left.Radius * (Math.Abs(right.Middle) + right.Radius);
        return new Ball(middle, spread * Rounding.Up + (Rounding.Step * Math.Abs(middle) + Rounding.Floor));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Ball Plus(Ball other)
    {
        double middle = Middle + other.Middle;
        return new Ball(middle, (Radius + other.Radius) * Rounding.Up + Rounding.Step * Math.Abs(middle));
    }

    /// <summary>
    /// Whether the number is surely below a double. Rounding is monotone, so this needs no margin; NaN gives false.
    /// </summary>
    internal bool IsBelow(double limit) => Middle + Radius < limit;
}
