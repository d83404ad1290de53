using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>Turns the outcomes of all steps into a candidate for the problem, and back.</summary>
internal sealed class LeafReader(Evaluator evaluator)
{
    private readonly RowTable _table = evaluator.Table;
    private readonly BranchPlan _plan = evaluator.Table.Plan;

    public long ExactFallbacks { get; private set; }

    /// <summary>The candidate that the table suggests for a leaf. It is the leaf's best if the table is exact.</summary>
    public Candidate Read(ReadOnlySpan<int> choices, Rows rows, int at, long value)
    {
        ulong[][] selections = Select(choices, evaluator.ReadOff(rows, at));
        return new Candidate(_table.LaneError == 0 ? _table.Worth(value) : _plan.Problem.Evaluate(selections), selections);
    }

    /// <summary>The best candidate that a local search finds within a budget, if it finds any before a stop.</summary>
    public Candidate? SearchFrom(int[] choices, ulong seed, long budget)
    {
        var search = new StepSearch(evaluator, 0, choices, seed);
        search.Run(budget);
        return search.BestValue == -RowTable.Unbounded ? null : Read(search.Best, search.BestRow, 0, search.BestValue);
    }

    /// <summary>The leaf's best candidate, exactly. It may not be the best if the meter is stopped.</summary>
    public Candidate ReadBest(ReadOnlySpan<int> choices, Rows rows, int at, long value)
    {
        if (_table.LaneError == 0)
            return Read(choices, rows, at, value);

        // Without limits only a gain's sign matters, and the table knows it unless the gain is within its error of zero.
        ExactFallbacks++;
        IntegerBlock block = _plan.Problem.Blocks[_plan.Inner];
        var gains = new BigInteger[block.Size];
        List<int> unsure = [];
        for (int item = 0; item < gains.Length; item++)
        {
            long gain = block.Limits is null ? _table.Kernel.Get(rows[at], item, 0) : 0;
            if (Math.Abs(gain) > _table.LaneError)
                gains[item] = Math.Sign(gain);
            else
                unsure.Add(item);
        }

        ulong[][] selections = Select(choices, []);
        foreach (IntegerTerm term in unsure.Count == 0 ? [] : _plan.Problem.Terms)
        {
            if (term.Factors[_plan.Inner] is not { } form || !evaluator.Meter.Spend(200))
                continue;
            IntegerForm?[] others = [.. term.Factors];
            others[_plan.Inner] = null;
            BigInteger scale = term.Coefficient * IntegerForm.Product(others, selections);
            for (int k = 0; k < unsure.Count && !scale.IsZero && evaluator.Meter.Spend(50); k++)
                gains[unsure[k]] += scale * form.Weights[unsure[k]];
        }

        selections = Select(choices, evaluator.Meter.IsStopped ? evaluator.ReadOff(rows, at) : Greedy.Choose(block.Limits, gains));
        evaluator.Meter.Spend(_plan.Problem.Terms.Length * (200L + block.Size + _plan.Steps));
        return new Candidate(_plan.Problem.Evaluate(selections), selections);
    }

    private ulong[][] Select(ReadOnlySpan<int> choices, int[] innerItems)
    {
        ulong[][] selections = Array.ConvertAll(_plan.Problem.Blocks, block => Bits.Empty(block.Size));
        foreach (BranchLevel level in _table.Levels)
        {
            for (int d = 0; d < level.Steps.Length; d++)
            {
                if (level.Steps[d][choices[level.FirstStep + d]] is >= 0 and int item)
                    Bits.Set(selections[level.Block], item);
            }
        }

        foreach (int item in innerItems)
            Bits.Set(selections[_plan.Inner], item);
        return selections;
    }
}
