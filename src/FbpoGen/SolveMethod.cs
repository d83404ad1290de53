namespace FbpoGen;

/// <summary>How the choices of a block are explored. Every method gives the same optimal value.</summary>
public enum SolveMethod
{
    /// <summary>Pick a method for each block from its size and rank.</summary>
    Auto,

    /// <summary>Cover the block's directions with cones, and drop those that a bound rules out. Best at low rank.</summary>
    Search,

    /// <summary>Visit every cell of the block's hyperplane arrangement, as in Del Pia's algorithm.</summary>
    Enumerate,

    /// <summary>Fix the variables one by one. Best for small blocks of high rank.</summary>
    Branch,

    /// <summary>Try every assignment of an explicit polynomial. For a factorized problem, this means <see cref="Branch"/>.</summary>
    Exhaustive,
}
