using FbpoGen.Numerics;

namespace FbpoGen.Applications;

/// <summary>A set of rows and a set of columns, or a set of indices in each mode of a tensor.</summary>
public sealed class SubmatrixResult : SolveResult
{
    internal SubmatrixResult(Outcome outcome)
        : base(outcome) => Indices = [.. outcome.Chosen.Select(chosen => Bits.ToIndices(chosen))];

    /// <summary>For each mode, the chosen indices in rising order. A matrix has its rows and then its columns.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Indices { get; }
}
