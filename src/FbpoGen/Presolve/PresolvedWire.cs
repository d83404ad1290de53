using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>
/// The binary form of what presolve made of a draft: its parts, and the way back from each to the draft's variables.
/// </summary>
internal static class PresolvedWire
{
    // A changed number shows in each trial with a chance of about a half.
    private const int Trials = 40;

    public static void Write(BinaryWriter writer, Presolved presolved)
    {
        writer.WriteRatio(presolved.Constant);
        writer.WriteList(presolved.Parts, (to, part) =>
        {
            to.WriteIndices(part.DraftBlocks);
            foreach (ItemClasses? classes in part.Classes)
            {
                to.Write(classes is not null);
                classes?.Write(to);
            }

            to.WriteRatio(part.Unit);
            ProblemWire.Write(to, part.Problem);
        });
    }

    /// <exception cref="InvalidDataException">The data is not the draft's objective.</exception>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Presolved Read(BinaryReader reader, Draft draft, StopSignal stop)
    {
        IntegerBlock[] blocks = draft.IntegerBlocks();
        var presolved = new Presolved(reader.ReadRatio(), reader.ReadList(from => ReadPart(from, blocks, draft.Constraints)));
        int[] used = [.. presolved.Parts.SelectMany(part => part.DraftBlocks)];
        Require(used.Distinct().Count() == used.Length && (draft.Constraints is [] || presolved.Parts is [_]));

        // The trials ignore the limits, so they tell centered terms from the draft's own. The parts may be of either.
        Require(Agrees(presolved, draft.Terms, blocks, stop)
            || Agrees(presolved, FixedCounts.Center(draft.Terms, blocks, stop), blocks, stop));
        return presolved;
    }

    private static void Require(bool condition)
    {
        if (!condition)
            throw new InvalidDataException("The parts are not those of the problem.");
    }

    private static Part ReadPart(BinaryReader reader, IntegerBlock[] draft, IReadOnlyList<IntegerConstraint> constraints)
    {
        int[] blocks = reader.ReadIndices(draft.Length);
        ItemClasses?[] classes = Array.ConvertAll(blocks, j => reader.ReadBoolean() ? ItemClasses.Read(reader, draft[j].Size) : null);
        Rational unit = reader.ReadRatio();
        IntegerProblem saved = ProblemWire.Read(reader, int.MaxValue);
        Require(unit.Sign > 0 && saved.Blocks.Length == blocks.Length && blocks.SequenceEqual(blocks.Order()));

        // The names, the limits, the twins and the constraints are the draft's own.
        Part part = Part.Of(draft, blocks, classes, unit, saved.Terms);
        bool HasSize(int j) => part.Problem.Blocks[j].Size == saved.Blocks[j].Size;
        bool MayMerge(int j) => draft[blocks[j]].Limits is null && constraints is [];
        bool IsRead(int j) => constraints is not [] || saved.Terms.Any(term => term.Factors[j] is { Weights.IsZero: false });
        bool Fits(int j) => HasSize(j) && (classes[j] is null || MayMerge(j)) && IsRead(j);
        Require(Array.TrueForAll(Indices.Below(blocks.Length), Fits));
        Require(!Indices.Below(draft.Length).Except(blocks).Any(block => constraints.Any(constraint => constraint.Reads(block))));
        return constraints is [] ? part : part.Under(constraints);
    }

    private static bool Agrees(Presolved presolved, IReadOnlyList<DraftTerm> terms, IntegerBlock[] blocks, StopSignal stop)
    {
        var random = new SplitMix(1);
        ulong[] RandomSelection(int size)
        {
            ulong[] selection = Array.ConvertAll(Bits.Empty(size), _ => random.Next());
            for (int item = size; item < 64 * selection.Length; item++)
                Bits.Clear(selection, item);
            return selection;
        }

        for (int trial = 0; trial < Trials; trial++)
        {
            stop.ThrowIfSet();
            ulong[][] selections = Array.ConvertAll(blocks, block => RandomSelection(block.Size));
            Rational sum = presolved.Constant;
            foreach (Part part in presolved.Parts)
            {
                Candidate candidate = part.Restrict(selections);
                part.Expand(candidate, selections);
                sum = Exact.Reduce(sum + part.Unit * IntegerTerm.Sum(part.Problem.Terms, candidate.Selections));
            }

            if (sum != DraftTerm.Evaluate(terms, selections))
                return false;
        }

        return true;
    }
}
