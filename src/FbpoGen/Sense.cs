namespace FbpoGen;

/// <summary>Whether the largest or the smallest value of the objective is wanted.</summary>
public enum Sense
{
    /// <summary>Find the largest value.</summary>
    Maximize,

    /// <summary>Find the smallest value.</summary>
    Minimize,
}
