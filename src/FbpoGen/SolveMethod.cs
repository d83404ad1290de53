namespace FbpoGen;

/// <summary>How the choices of a block are explored. Every method gives the same optimal value.</summary>
public enum SolveMethod
{
    /// <summary>
    /// Choose from the blocks' sizes, ranks, limits and spectrum, and let other methods take turns if that one runs long.
    /// </summary>
    Auto,

    /// <summary>Cover the block's directions with cones, and drop those that a bound rules out. Best at low rank.</summary>
    Search,

    /// <summary>Visit every cell of the block's hyperplane arrangement, as in Del Pia's algorithm.</summary>
    Enumerate,

    /// <summary>Fix the variables one by one. Best for small blocks of high rank.</summary>
    Branch,

    /// <summary>Try every assignment of an explicit polynomial. For a factorized problem, this means <see cref="Branch"/>.</summary>
    Exhaustive,

    /// <summary>
    /// Enclose all the blocks in an ellipsoid, and split only the directions that matter. Best where a few are strong.
    /// </summary>
    Relax,

    /// <summary>
    /// Add one block's items one by one, with a bound from convexity. Best where that block chooses few, at any rank.
    /// </summary>
    Pick,

    /// <summary>
    /// Bound each product by planes, and split the items and the factors' ranges. Best for constraints beside few products. It and
    /// <see cref="Relax"/> are the methods that take constraints, and any other gives way to them.
    /// </summary>
    Linearize,

    /// <summary>
    /// Tie pairs of variables together, with a bound from the semidefinite relaxation and triangle inequalities. It is for max cut and
    /// other quadratic polynomials without limits. For a factorized problem, the method is chosen as under <see cref="Auto"/>.
    /// </summary>
    Semidefinite,

    /// <summary>
    /// Intersect the neighbourhoods of a graph's vertices, with a bound from their degrees. It is for the bicliques of a matrix. For
    /// any other problem, the method is chosen as under <see cref="Auto"/>.
    /// </summary>
    Intersect,
}
