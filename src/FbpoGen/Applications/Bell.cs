using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Applications;

/// <summary>Local bounds of Bell inequalities with two outcomes per setting, for any number of parties.</summary>
public static class Bell
{
    /// <summary>The best value that a local deterministic strategy reaches.</summary>
    /// <param name="coefficients">One mode per party, with one index per setting.</param>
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
        var objective = new TableObjective(coefficients.Core, coefficients.ApproximateRank, notation.Domain, notation.Sense)
        {
            FixesFirst = notation.HasMarginals,
        };
        return new BellResult(
            coefficients.Lift(objective.Solve(new SolveClock(options, cancellationToken))), coefficients.Shape, notation.Domain);
    }
}

/// <summary>How a Bell inequality is written.</summary>
public sealed record BellNotation
{
    /// <summary>Spin for correlators of ±1 outcomes, or binary for probabilities, as in the Collins-Gisin form.</summary>
    public Domain Domain { get; init; } = Domain.Spin;

    /// <summary>Whether each party's first index stands for not measuring, so that its outcome is fixed at 1.</summary>
    public bool HasMarginals { get; init; }

    /// <summary>Whether the upper or the lower bound is wanted.</summary>
    public Sense Sense { get; init; }
}

/// <summary>A local bound, and a strategy that reaches it.</summary>
public sealed class BellResult : SolveResult
{
    private readonly Lazy<IReadOnlyList<int>[]> _outcomes;

    internal BellResult(Outcome outcome, IReadOnlyList<int> shape, Domain domain)
        : base(outcome) =>
        _outcomes = new(
            () => [.. outcome.Chosen.Select((chosen, party) => Bits.ToValues(chosen, shape[party], domain == Domain.Spin ? -1 : 0))]);

    /// <summary>For each party, the outcome of each setting.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Outcomes => _outcomes.Value;
}
