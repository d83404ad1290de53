using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Applications;

/// <summary>Local bounds of Bell inequalities, for any number of parties and outcomes.</summary>
public static class Bell
{
    /// <summary>The best value that a local deterministic strategy reaches.</summary>
    /// <param name="coefficients">One mode per party, with one index per setting, unless the notation says otherwise.</param>
    /// <param name="notation">How to read the coefficients. The default is full correlators, maximized.</param>
    /// <param name="options">The time limit, threads and so on.</param>
    /// <param name="cancellationToken">Stops early, with the best strategy so far.</param>
    public static BellResult LocalBound(
        Table coefficients,
        BellNotation? notation = null,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        notation ??= new BellNotation();
        var clock = new SolveClock(options, cancellationToken);
        if (notation.HasProbabilities || notation.OutcomeCount is not null)
            return ManyOutcomes.Of(coefficients, notation).Solve(clock);
        var objective = new TableObjective(coefficients.Core, coefficients.ApproximateRank, notation.Domain, notation.Sense)
        {
            FixesFirst = notation.HasMarginals,
        };
        Outcome outcome = coefficients.Lift(objective.Solve(clock));
        (IReadOnlyList<int> shape, int otherwise) = (coefficients.Shape, notation.Domain == Domain.Spin ? -1 : 0);
        return new BellResult(outcome, party => Bits.ToValues(outcome.Chosen[party], shape[party], otherwise));
    }
}

/// <summary>How a Bell inequality is written.</summary>
public sealed record BellNotation
{
    private readonly int? _outcomeCount;

    /// <summary>
    /// Spin for correlators of ±1 outcomes, or binary for the Collins-Gisin form of two outcomes. It is not read where
    /// <see cref="OutcomeCount"/> or <see cref="HasProbabilities"/> is set.
    /// </summary>
    public Domain Domain { get; init; } = Domain.Spin;

    /// <summary>Whether each party's first index stands for not measuring, so that its outcome is fixed at 1.</summary>
    public bool HasMarginals { get; init; }

    /// <summary>Whether the upper or the lower bound is wanted.</summary>
    public Sense Sense { get; init; }

    /// <summary>
    /// The number of outcomes of each setting, 2 or more. The table is then in the Collins-Gisin form: each setting in turn has an
    /// index for each outcome but the last. With <see cref="HasProbabilities"/>, it only adds outcomes whose coefficients are all
    /// zero.
    /// </summary>
    public int? OutcomeCount
    {
        get => _outcomeCount;
        init => _outcomeCount = value is null or >= 2
            ? value
            : throw new ArgumentOutOfRangeException(nameof(OutcomeCount), value, "A setting has at least two outcomes.");
    }

    /// <summary>
    /// Whether the table holds the coefficients of p(a, b, … | x, y, …): a mode for each party's outcome, then one for each setting.
    /// </summary>
    public bool HasProbabilities { get; init; }
}

/// <summary>A local bound, and a strategy that reaches it.</summary>
public sealed class BellResult : SolveResult
{
    private readonly Lazy<IReadOnlyList<int>[]> _outcomes;

    internal BellResult(Outcome outcome, Func<int, int[]> outcomesOf)
        : base(outcome) => _outcomes = new(() => [.. Indices.Below(outcome.Chosen.Length).Select(outcomesOf)]);

    /// <summary>
    /// For each party, the outcome of each setting. With a number of outcomes or with probabilities, outcomes count from 0, and the
    /// marginals are no setting. Otherwise there is a value of the domain for each index.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<int>> Outcomes => _outcomes.Value;
}
