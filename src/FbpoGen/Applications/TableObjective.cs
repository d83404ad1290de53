using FbpoGen.Heuristics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>The objective that most applications come down to: Constant + Σ entry(k₁, …, kₛ) · x¹[k₁] ⋯ xˢ[kₛ].</summary>
internal sealed record TableObjective(TableData Data, int? ApproximateRank, Domain Domain, Sense Sense)
{
    public Rational Constant { get; init; } = Rational.Zero;

    /// <summary>Whether each mode's first variable is fixed at 1.</summary>
    public bool FixesFirst { get; init; }

    /// <summary>A selection of each mode to start from, if the table is not solved as a sparse one or through a nearby one.</summary>
    public ulong[][]? Start { get; init; }

    private int Direction => Sense == Sense.Maximize ? 1 : -1;

    public Outcome Solve(SolveClock clock, Func<SolveProgress, SolveProgress>? translate = null, int sharers = 1)
    {
        if (ApproximateRank is { } rank && Data is ListedTable)
            return SolveNearby(Data.ToDense().Complete(), rank, clock, translate, sharers);
        if (Data is not SparseTable sparse)
        {
            Problem problem = ToProblem();
            return clock.Solve(problem, translate, sharers, Start is null ? null : new Assignment(problem.Blocks, Start));
        }

        var form = new SparsePolynomial(sparse, CreateBlocks());
        Polynomial polynomial = form.Build(Constant, Sense);
        var start = new Assignment([polynomial.Variables], [form.Guess(Direction, clock.Token)]);
        Outcome outcome = clock.Solve(polynomial, translate, sharers, start);
        return outcome with { Chosen = form.Split(outcome.Chosen[0]) };
    }

    /// <summary>The factorized problem of the table as it is.</summary>
    public Problem ToProblem()
    {
        Block[] blocks = CreateBlocks();
        return new Problem(blocks, [.. Data.ToTerms(blocks), new Term(Constant)], Sense);
    }

    private Block[] CreateBlocks() => [.. Data.CreateBlocks(Domain).Select(WithSureChoices)];

    // Over 0/1, choosing a slice with no harmful entry never hurts, and choosing one with no helpful entry never helps.
    private Block WithSureChoices(Block block, int mode)
    {
        if (Domain == Domain.Spin || Data is not ListedTable listed)
            return WithFirstFixed(block);
        Func<int, int> indexOf = listed.IndicesIn(mode);
        bool[] helps = new bool[block.Size], harms = new bool[block.Size];
        for (int p = 0; p < listed.Entries.Count; p++)
        {
            if (listed.Numerators.SignAt(p) is not 0 and int sign)
                (sign == Direction ? helps : harms)[indexOf(p)] = true;
        }

        IEnumerable<int> indices = Enumerable.Range(0, block.Size);
        return new Block(block.Name, block.Size, Domain)
        {
            Required = [.. indices.Where(k => IsFixed(k) || (helps[k] && !harms[k]))],
            Forbidden = [.. indices.Where(k => !IsFixed(k) && !helps[k])],
        };
    }

    private Block WithFirstFixed(Block block) => FixesFirst ? new Block(block.Name, block.Size, Domain) { Required = [0] } : block;

    private bool IsFixed(int index) => FixesFirst && index == 0;

    private Outcome SolveNearby(
        DenseTable table, int rank, SolveClock clock, Func<SolveProgress, SolveProgress>? translate, int sharers)
    {
        var model = new LowRankModel(table, rank);
        (Rational above, Rational below) = Domain == Domain.Spin
            ? (model.Positive + model.Negative, model.Positive + model.Negative)
            : (model.Positive, model.Negative);
        (Rational better, Rational worse) = Sense == Sense.Maximize ? (above, -below) : (-below, above);

        Block[] blocks = [.. Data.CreateBlocks(Domain).Select(WithFirstFixed)];
        Outcome nearby = clock.Solve(new Problem(blocks, [.. model.ToTerms(blocks), new Term(Constant)], Sense), Widen, sharers);
        ulong[][] chosen = new TableClimb(blocks, Direction).Improve(nearby.Chosen, TableClimb.GainsOf(model.Original), clock.Token);
        return nearby with
        {
            Chosen = chosen,
            Value = Constant + table.Evaluate(chosen, Domain),
            Bound = Attainable(nearby.Bound + better),
            Statistics = nearby.Statistics with { Elapsed = clock.Elapsed },
        };

        // Every value is the constant plus a whole number over the table's denominator.
        Rational Attainable(Rational bound)
        {
            System.Numerics.BigInteger step = Direction * table.Entries.Denominator;
            return Exact.Reduce(Constant + Exact.Ratio(Exact.Floor((bound - Constant) * step), step));
        }

        SolveProgress Widen(SolveProgress report)
        {
            report = report with
            {
                ExactValue = Exact.Reduce(report.ExactValue + worse),
                ExactBound = Attainable(report.ExactBound + better),
            };
            return translate?.Invoke(report) ?? report;
        }
    }
}
