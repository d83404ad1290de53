using FbpoGen.Heuristics;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>A factorized problem, as one draft for each set of linked blocks.</summary>
internal sealed class ProblemFormulation : IFormulation
{
    private readonly Problem _problem;
    private readonly ChainLayout? _chain;
    private readonly List<HeldDraft> _drafts;
    private List<Presolved> _presolved = [];

    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    public ProblemFormulation(Problem problem, Assignment? start, ChainLayout? chain)
    {
        (_problem, _chain) = (problem, chain);
        _drafts = problem.Linked.ConvertAll(linked => new Draft(linked, problem.Sense))
            .ConvertAll(draft => new HeldDraft(draft, draft.Nearest(start)));
    }

    public Rational IntervalBound() => Exact.Sum(_drafts, held => held.Draft.IntervalBound());

    public (Rational Constant, IReadOnlyList<IPart> Parts) Split(StopSignal stop) =>
        Hold(_drafts.ConvertAll(held => Presolved.Of(held.Draft, stop)));

    public void WriteSplit(BinaryWriter writer)
    {
        writer.WriteBlob(Wire.ToBytes(WriteVariables));
        _presolved.ForEach(presolved => PresolvedWire.Write(writer, presolved));
    }

    public (Rational Constant, IReadOnlyList<IPart> Parts)? ReadSplit(byte[] saved, StopSignal stop)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        bool hasSameVariables = reader.ReadBlob().AsSpan().SequenceEqual(Wire.ToBytes(WriteVariables));
        return hasSameVariables ? Hold(_drafts.ConvertAll(held => PresolvedWire.Read(reader, held.Draft, stop))) : null;
    }

    public void Improve(IEnumerable<IPart>? parts, VectorWidth? width, StopSignal stop)
    {
        HashSet<ulong[][]>? unproved = parts?.Select(part => ((ProblemPart)part).DraftSelections).ToHashSet();
        foreach (HeldDraft held in _drafts.Where(held => unproved?.Contains(held.Selections) != false))
            LastClimb.Improve(held.Draft, held.Selections, HighRankPlanner.KernelsFor(width), stop);
    }

    public Assignment ToAssignment() => new(
        [.. _problem.Linked.SelectMany(linked => linked.Blocks)],
        [.. _drafts.SelectMany(held => held.Draft.Restore(held.Selections))]);

    private (Rational Constant, IReadOnlyList<IPart> Parts) Hold(List<Presolved> presolved)
    {
        _presolved = presolved;
        return (
            Exact.Sum(presolved, next => next.Constant),
            [.. presolved.SelectMany((next, d) => next.Parts.Select(part => new ProblemPart(part, _drafts[d].Selections, _chain)))]);
    }

    // For each block of each draft: which of the problem's blocks it is or is a twin of, and which of its items are fixed.
    private void WriteVariables(BinaryWriter writer)
    {
        Dictionary<Block, int> numbers = _problem.Blocks.Select(KeyValuePair.Create).ToDictionary();
        writer.WriteList(_drafts, (to, held) => to.WriteList(held.Draft.Blocks, (entries, items) =>
        {
            entries.WriteLong(numbers[items.Block]);
            entries.WriteIndices([.. items.Block.Required.Order().Distinct()]);
            entries.WriteIndices([.. items.Block.Forbidden.Order().Distinct()]);
        }));
    }

    private sealed record HeldDraft(Draft Draft, ulong[][] Selections);
}
