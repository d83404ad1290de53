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
    private readonly Assignment? _start;

    // The drafts with all their free items, and those that the parts are of.
    private readonly List<HeldDraft> _whole;
    private List<HeldDraft> _drafts;
    private List<Presolved> _presolved = [];

    /// <exception cref="InfeasibleException">No selection meets a block's limits, or a constraint can never hold.</exception>
    public ProblemFormulation(Problem problem, Assignment? start, ChainLayout? chain)
    {
        (_problem, _start, _chain) = (problem, start, chain);
        _drafts = _whole = problem.Linked.ConvertAll(linked => new HeldDraft(linked, problem.Sense, start));
    }

    public Rational IntervalBound() => Exact.Sum(_drafts, held => held.Draft.IntervalBound());

    public (Rational Constant, IReadOnlyList<IPart> Parts) Split(bool isFirstEdition, StopSignal stop)
    {
        if (isFirstEdition)
            return Hold(_whole, held => Presolved.FirstEdition(held.Draft, stop));
        List<HeldDraft> drafts = _whole.ConvertAll(held => held.With(Shortlists.Of(held.Draft, stop), _start));
        return Hold(drafts, held => Presolved.Of(held.Draft, isMerged: ChainFor(held.Draft)?.HasFormsOf(held.Draft) == true, stop));
    }

    public void WriteSplit(BinaryWriter writer)
    {
        writer.WriteBlob([.. Wire.ToBytes(WriteVariables), .. Wire.ToBytes(WriteShortlists)]);
        _presolved.ForEach(presolved => PresolvedWire.Write(writer, presolved));
    }

    public (Rational Constant, IReadOnlyList<IPart> Parts)? ReadSplit(byte[] saved, StopSignal stop)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        (byte[] head, byte[] variables) = (reader.ReadBlob(), Wire.ToBytes(WriteVariables));
        if (!head.AsSpan().StartsWith(variables))
            return null;
        List<HeldDraft> drafts = head.Length == variables.Length ? _whole : Wire.FromBytes(head[variables.Length..], ReadShortlists);
        return Hold(drafts, held => PresolvedWire.Read(reader, held.Draft, stop));
    }

    public void Improve(IEnumerable<IPart>? parts, VectorWidth? width, StopSignal stop)
    {
        HashSet<ulong[][]>? unproved = parts?.Select(part => ((ProblemPart)part).DraftSelections).ToHashSet();
        foreach (HeldDraft held in _drafts.Where(held => unproved?.Contains(held.Selections) != false))
        {
            if (held.Draft.Constraints is [])
                LastClimb.Improve(held.Draft, held.Selections, HighRankPlanner.KernelsFor(width), stop);
            else
                LastClimb.ImproveConstrained(held.Draft, held.Selections, stop);
        }
    }

    public Assignment ToAssignment() => new(
        [.. _problem.Linked.SelectMany(linked => linked.Blocks)],
        [.. _drafts.SelectMany(held => held.Draft.Restore(held.Selections))]);

    private (Rational Constant, IReadOnlyList<IPart> Parts) Hold(List<HeldDraft> drafts, Converter<HeldDraft, Presolved> presolve)
    {
        List<Presolved> presolved = drafts.ConvertAll(presolve);
        (_drafts, _presolved) = (drafts, presolved);
        ProblemPart Held(Part part, HeldDraft held) =>
            new(part, held.Selections, ChainFor(held.Draft)?.Within(block => Array.IndexOf(part.DraftBlocks, block)));
        return (
            Exact.Sum(presolved, next => next.Constant),
            [.. presolved.SelectMany((next, d) => next.Parts.Select(part => Held(part, drafts[d])))]);
    }

    private ChainLayout? ChainFor(Draft draft) => _chain?.Within(block => draft.IndexOf(_problem.Blocks[block]));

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

    // Nothing at all, unless some block has lost items.
    private void WriteShortlists(BinaryWriter writer)
    {
        if (_drafts.TrueForAll(held => held.Shortlists is null))
            return;
        foreach (int[]? items in _drafts.SelectMany(held => held.Shortlists ?? new int[]?[held.Draft.Originals]))
        {
            writer.Write(items is not null);
            writer.WriteIndices(items ?? []);
        }
    }

    private List<HeldDraft> ReadShortlists(BinaryReader reader)
    {
        int[]? ReadItems(FreeItems block)
        {
            (bool isPresent, int[] items) = (reader.ReadBoolean(), reader.ReadIndices(block.Block.Size));
            return isPresent ? [.. items.Order().Distinct()] : null;
        }

        try
        {
            return _whole.ConvertAll(held => held.With([.. held.Draft.Blocks.Take(held.Draft.Originals).Select(ReadItems)], _start));
        }
        catch (InfeasibleException error)
        {
            throw new InvalidDataException("The saved items cannot meet the limits.", error);
        }
    }
}
