using System.Diagnostics;
using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Presolve;

/// <summary>What is fixed in one block: the items that are chosen, and those that are still free. The rest are not chosen.</summary>
internal sealed record Fixing(ulong[] Chosen, int[] Free)
{
    /// <summary>
    /// An item whose variable is moved by a whole number, which may take it past 0 and 1. It is not part of any candidate.
    /// </summary>
    public (int Item, int By) Shift { get; init; }

    public static Fixing None(int size) => new(Bits.Empty(size), Indices.Below(size));

    /// <summary>The selection of the whole block that has some of the free items too, named by their places among those.</summary>
    public ulong[] With(Func<int, bool> isTaken)
    {
        ulong[] selection = [.. Chosen];
        for (int k = 0; k < Free.Length; k++)
        {
            if (isTaken(k))
                Bits.Set(selection, Free[k]);
        }

        return selection;
    }

    /// <summary>The inverse of <see cref="Of"/>, for a block of the given size.</summary>
    public sbyte[] ToSpins(int size)
    {
        sbyte[] spins = Array.ConvertAll(Bits.ToValues(Chosen, size, otherwise: -1), spin => (sbyte)spin);
        Array.ForEach(Free, item => spins[item] = 0);
        return spins;
    }

    /// <summary>The fixing with +1 for chosen, −1 for not chosen and 0 for free.</summary>
    public static Fixing Of(ReadOnlySpan<sbyte> spins)
    {
        var fixing = new Fixing(Bits.Empty(spins.Length), new int[spins.Count((sbyte)0)]);
        for (int item = 0, free = 0; item < spins.Length; item++)
        {
            if (spins[item] > 0)
                Bits.Set(fixing.Chosen, item);
            else if (spins[item] == 0)
                fixing.Free[free++] = item;
        }

        return fixing;
    }
}

/// <summary>A part with some items fixed, as an exact problem on the others. Its terms are not merged again.</summary>
/// <param name="problem">The part.</param>
/// <param name="fixings">One for each original block, which its twin shares. Each must leave a way to meet the limits.</param>
internal sealed class Restriction(IntegerProblem problem, Fixing[] fixings)
{
    public IntegerProblem Whole => problem;

    public IReadOnlyList<Fixing> Fixings => fixings;

    /// <summary>The blocks, with only their free items.</summary>
    public IntegerBlock[] Blocks { get; } = [.. problem.Blocks.Select((block, j) => Restrict(block, fixings[problem.OriginalOf(j)]))];

    /// <summary>The constant and the parts. Their values are on the whole problem's scale.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public Presolved Split(StopSignal stop)
    {
        Debug.Assert(problem.Constraints is [], "The parts would lose the constraints.");
        Dictionary<IntegerForm, ScaledForm>[] known = Array.ConvertAll(fixings, _ => new Dictionary<IntegerForm, ScaledForm>());
        List<DraftTerm> terms = new(problem.Terms.Length);
        foreach (IntegerTerm term in problem.Terms)
        {
            stop.ThrowIfSet();
            BigInteger coefficient = term.Coefficient;
            var factors = new IntegerForm?[Blocks.Length];
            for (int j = 0; j < factors.Length && !coefficient.IsZero; j++)
            {
                if (term.Factors[j] is not { } form)
                    continue;
                int original = problem.OriginalOf(j);
                if (!known[original].TryGetValue(form, out ScaledForm? rest))
                    known[original][form] = rest = Restrict(form, fixings[original]);
                coefficient *= rest.Scale.Numerator;
                factors[j] = rest.Form;
            }

            if (!coefficient.IsZero)
                terms.Add(new DraftTerm(new Rational(coefficient, 1), factors));
        }

        return Presolved.Split(Blocks, terms, ItemMerging.WhereItPays, stop);
    }

    /// <summary>The sum of the ranges that some terms of the whole problem have here, within the limits.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public (BigInteger Least, BigInteger Most) RangeOf(IntegerTerm[] terms, StopSignal stop)
    {
        IntegerForm? Rest(IntegerForm? form, int block) => form is null ? null : Fix(form, fixings[problem.OriginalOf(block)]);
        IntegerTerm[] rest = Array.ConvertAll(terms, term => term with { Factors = [.. term.Factors.Select(Rest)] });
        return new FormRanges(new IntegerProblem(Blocks, rest), stop).Range();
    }

    /// <summary>Some valid selection of each block's free items.</summary>
    public ulong[][] AnyValid() => Array.ConvertAll(Blocks, block =>
        Bits.Of(block.Size, block.Limits is null ? [] : new Greedy(block.Limits).Choose(new double[block.Size]).ToArray()));

    /// <summary>The candidate of the whole problem that has these selections of the free items.</summary>
    public Candidate Expand(ulong[][] free)
    {
        ulong[][] selections = [.. free.Select((taken, j) => fixings[problem.OriginalOf(j)].With(k => Bits.Get(taken, k)))];
        return new Candidate(problem.Evaluate(selections), selections);
    }

    private static IntegerBlock Restrict(IntegerBlock block, Fixing fixing) => block with
    {
        Size = fixing.Free.Length,
        Limits = fixing.Free is [] ? null : block.Limits?.Given(fixing.Chosen, fixing.Free),
    };

    private static ScaledForm Restrict(IntegerForm form, Fixing fixing) =>
        ScaledForm.Of(form.Weights.Pick(fixing.Free), ConstantOf(form, fixing), 1);

    private static IntegerForm Fix(IntegerForm form, Fixing fixing) => new(form.Weights.Pick(fixing.Free), ConstantOf(form, fixing));

    private static BigInteger ConstantOf(IntegerForm form, Fixing fixing) =>
        form.Constant + form.Weights.Sum(fixing.Chosen) + fixing.Shift.By * form.Weights[fixing.Shift.Item];
}
