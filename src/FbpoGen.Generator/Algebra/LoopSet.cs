namespace FbpoGen.Generator.Algebra;

/// <summary>Some of the loops around a point in a term, each named by its depth. The outermost has depth 1.</summary>
internal readonly record struct LoopSet(int Bits)
{
    public const int MostNested = 16;

    /// <summary>The depth of the innermost, or 0 when there is none.</summary>
    public int Innermost => Enumerable.Range(1, MostNested).LastOrDefault(Has);

    public int Count => Enumerable.Range(1, MostNested).Count(Has);

    public static LoopSet operator |(LoopSet left, LoopSet right) => new(left.Bits | right.Bits);

    public static LoopSet operator &(LoopSet left, LoopSet right) => new(left.Bits & right.Bits);

    /// <summary>The one loop at a depth, or none for depth 0.</summary>
    public static LoopSet At(int depth) => new(1 << depth & ~1);

    /// <summary>All loops down to a depth.</summary>
    public static LoopSet Through(int depth) => new((2 << depth) - 2);

    public static LoopSet Union(IEnumerable<LoopSet> sets) => sets.Aggregate(default(LoopSet), (all, next) => all | next);

    public bool Has(int depth) => (Bits >> depth & 1) == 1;
}
