using System.Globalization;
using FbpoGen.Modeling;

namespace FbpoGen.Planning;

/// <summary>Tells the user, before the search starts, when a proof is unlikely to finish.</summary>
internal static class Reach
{
    public const double Day = 24 * Hour;

    private const double Hour = 3600, Year = 365.25 * Day;

    public static string? Warning(PartPlan plan, SolveMethod asked)
    {
        if (plan.Method == SolveMethod.Exhaustive && plan.Seconds > Hour)
        {
            return $"The polynomial links {plan.Blocks[0].Size} variables, and no low-rank form was found. "
                + (plan.TriesProof ? "A proof is unlikely to finish: set a time limit. " : "No proof is tried. ")
                + "A general solver, such as SCIP, may do better.";
        }

        if (plan.TriesProof && plan.Seconds < Day)
            return null;
        PlannedBlock[] explored = Array.FindAll(plan.Blocks, block => block.Method is not null);
        string time = plan.Seconds > 1000 * Year
            ? "over a thousand years"
            : string.Create(CultureInfo.InvariantCulture, $"about {plan.Seconds / Day:F0} days");
        string blocks = string.Join(
            ", ", explored.Take(4).Select(block => $"'{block.Name}' has {block.Size} variables at rank {block.Rank}"));
        string verdict = plan.TriesProof
            ? $"A proof is probably out of reach: it would take {time} on one core. "
            : "A proof is out of reach, so none is tried. ";
        return verdict
            + $"The blocks to explore are too many or too varied: {blocks}{(explored.Length > 4 ? ", and so on" : "")}. "
            + (asked == SolveMethod.Auto || !plan.TriesProof ? "" : "Leaving the method on auto may help. ")
            + "A proof needs a few strong directions, a rank of 8 or less, a block that chooses few, "
            + "or at most about 45 variables outside the largest block."
            + (plan.TriesProof ? " A time limit gives the best selection so far, with a proved bound." : "");
    }
}
