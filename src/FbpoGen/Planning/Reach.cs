using System.Globalization;
using FbpoGen.Modeling;

namespace FbpoGen.Planning;

/// <summary>Tells the user when a proof is unlikely to finish within the time limit, or within a day if there is none.</summary>
internal static class Reach
{
    public const double Day = 24 * Hour;

    private const double Minute = 60, Hour = 60 * Minute, Year = 365.25 * Day;

    // An estimate is often off by this factor, so it must be that far past a time limit.
    private const double EstimateError = 10;

    // A search is judged by its pace after so many seconds, or after this share of its time limit if that is sooner.
    private const double TrialSeconds = 3, TrialShare = 1.0 / 3;

    /// <summary>What the plan alone shows for certain: that no proof is tried, or that it has to walk too many selections.</summary>
    public static string? Certain(PartPlan plan)
    {
        // The estimate for Semidefinite can be far too high.
        bool isFarTooLarge = plan is { Method: SolveMethod.Semidefinite, Seconds: > 1000 * Year };
        if (isFarTooLarge || plan is { Method: SolveMethod.Exhaustive, Seconds: > Hour })
        {
            string proof = plan.TriesProof
                ? "A proof is unlikely to finish: set a time limit."
                : "No proof is tried. A time limit sets how long the answer is improved.";
            return $"The polynomial links {plan.Blocks[0].Size} variables, and no low-rank form was found. {proof} "
                + "A general solver, such as SCIP, may do better.";
        }

        return plan.TriesProof ? null : $"A proof is out of reach, so none is tried. {plan.Obstacle ?? Causes(plan)}";
    }

    /// <summary>What the estimate suggests. It is for explaining a plan, since a solve may be far quicker.</summary>
    public static string? Estimated(PartPlan plan, SolveMethod asked, TimeSpan? limit)
    {
        bool isPastHorizon = plan.Seconds > (EstimateError * limit?.TotalSeconds ?? Day);
        string estimate = $"the estimate is {Span(plan.Seconds)} on one core";
        return isPastHorizon ? $"A proof may be out of reach: {estimate}{Advice(plan, plan.Seconds, asked, limit)}" : null;
    }

    /// <summary>What the pace of a search shows, once it has run for long enough.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="searched">How long it has run.</param>
    /// <param name="secondsLeft">What the rest would take at that pace.</param>
    /// <param name="asked">The method that the user asked for.</param>
    /// <param name="limit">The time limit.</param>
    public static string? Measured(PartPlan plan, TimeSpan searched, double secondsLeft, SolveMethod asked, TimeSpan? limit)
    {
        double horizon = limit?.TotalSeconds ?? Day;
        if (searched.TotalSeconds < Math.Min(TrialSeconds, TrialShare * horizon) || secondsLeft <= horizon)
            return null;
        string pace = string.Create(CultureInfo.InvariantCulture, $"at its pace after {searched.TotalSeconds:0.##} s");
        return $"A proof is probably out of reach: {pace}, it would take {Span(secondsLeft)}{Advice(plan, secondsLeft, asked, limit)}";
    }

    // Ends the sentence that gives the time.
    private static string Advice(PartPlan plan, double seconds, SolveMethod asked, TimeSpan? limit) =>
        (seconds > limit?.TotalSeconds ? ", which is past the time limit." : ".")
        + (seconds > Day && HasBlocks(plan) ? $" {Causes(plan)}" : "")
        + (asked == SolveMethod.Auto ? "" : " Leaving the method on auto may help.")
        + (limit is null ? " A time limit gives the best selection so far, with a proved bound." : "");

    private static bool HasBlocks(PartPlan plan) =>
        plan.Method is not (SolveMethod.Exhaustive or SolveMethod.Semidefinite or SolveMethod.Intersect);

    private static string Causes(PartPlan plan)
    {
        if (plan.Constraints > 0)
            return "Constraints make a problem as hard as knapsack, where the last of a gap costs the most. "
                + "A gap of 0.01% may be quick.";
        PlannedBlock[] explored = Array.FindAll(plan.Blocks, block => block.Method is not null);
        string blocks = string.Join(
            ", ", explored.Take(4).Select(block => $"'{block.Name}' has {block.Size} variables at rank {block.Rank}"));
        return $"The blocks to explore are too many or too varied: {blocks}{(explored.Length > 4 ? ", and so on" : "")}. "
            + "A proof needs a few strong directions, a rank of 8 or less, a block that chooses few, "
            + "or at most about 45 variables outside the largest block.";
    }

    private static string Span(double seconds)
    {
        if (seconds > 1000 * Year)
            return "over a thousand years";
        (double unit, string name) = seconds switch
        {
            >= 2 * Year => (Year, "years"),
            >= 2 * Day => (Day, "days"),
            >= 2 * Hour => (Hour, "hours"),
            >= 2 * Minute => (Minute, "minutes"),
            _ => (1, "s"),
        };
        return string.Create(CultureInfo.InvariantCulture, $"about {Math.Ceiling(seconds / unit)} {name}");
    }
}
