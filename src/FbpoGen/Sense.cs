using Rationals;

namespace FbpoGen;

/// <summary>Whether the largest or the smallest value of the objective is wanted.</summary>
public enum Sense
{
    /// <summary>Find the largest value.</summary>
    Maximize,

    /// <summary>Find the smallest value.</summary>
    Minimize,
}

internal static class Senses
{
    /// <summary>A value as one of which more is better. The same turns it back.</summary>
    public static Rational GainOf(this Sense sense, Rational value) => sense == Sense.Maximize ? value : -value;
}
