namespace FbpoGen.Methods.Branching;

/// <summary>Upper bounds on what a level's steps from some depth on can add, with the best of all levels below.</summary>
internal sealed class SuffixBounds(int steps)
{
    /// <summary>By depth, and 0 at the end.</summary>
    public long[] Rest { get; } = new long[steps + 1];

    /// <summary>By depth: the most that any one chosen item from there on adds, or 0.</summary>
    public long[] Largest { get; } = new long[steps + 1];

    /// <summary>Bounds that rule out nothing before the last step.</summary>
    public static SuffixBounds None(int steps)
    {
        var bounds = new SuffixBounds(steps);
        for (int d = 0; d < steps; d++)
            bounds.Rest[d] = bounds.Largest[d] = RowTable.Unbounded;
        return bounds;
    }

    /// <summary>
    /// Bounds the steps before <paramref name="end"/> by their sum, or by the solved suffixes, the shortest first.
    /// </summary>
    public SuffixBounds Fill(ReadOnlySpan<long> singles, int end, ReadOnlySpan<long> solved)
    {
        Rest[end] = Largest[end] = 0;
        for (int d = end - 1; d >= 0; d--)
        {
            long sum = Math.Min(RowTable.Unbounded, Rest[d + 1] + singles[d]);
            Rest[d] = end - d <= solved.Length ? Math.Min(sum, solved[end - d - 1]) : sum;
            Largest[d] = Math.Max(Largest[d + 1], singles[d]);
        }

        return this;
    }

    /// <summary>The bound when at most <paramref name="room"/> items may be chosen, and the others add nothing.</summary>
    public long Within(int depth, int room) =>
        (double)room * Largest[depth] < RowTable.Unbounded ? Math.Min(Rest[depth], room * Largest[depth]) : Rest[depth];
}
