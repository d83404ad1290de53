using System.Diagnostics;
using FbpoGen.Benchmarks.Peers;

namespace FbpoGen.Benchmarks.Sections;

/// <summary>Budgets, alternatives and a ratio on one thread, beside SCIP where it is installed.</summary>
internal static class Constrained
{
    private const double Limit = 30, ScipLimit = 40;
    private const int Customers = 50_000, Offers = 100;

    private static readonly string[] Instances =
    [
        "steep-2-8-100-b30", "steep-2-4-1000-b10", "steep-2-16-1000-b20", "steep-3-4-200-b20", "steep-2-8-1000-c100",
        "steep-2-8-1000-c400",
    ];

    private static readonly int[] MostOffers = [5, Offers], Percents = [1, 10, 50];

    public static void Print()
    {
        Report.Table("Budgets and clashes", ["Instance", "Gap of 0.1%", "Proof", "SCIP"], Instances.Select(InstanceRow));
        Report.Table(
            "The campaign with a budget", ["Most offers", "Budget", "Gap of 0.01%", "Proof", "SCIP, to 0.01%"],
            MostOffers.SelectMany(most => Percents.Select(percent => CampaignRow(most, percent))));
        Report.Table("Alternatives and a ratio", ["Problem", "Proof", "SCIP"], OtherRows());
    }

    private static string[] InstanceRow(string name)
    {
        var instance = new Instance(name);
        Timing Ours(double gap) => Time(options => instance.ToProblem().Solve(options), gap);
        Timing proof = Ours(0);
        string scip = Scip.Beside(proof, () => Scip.Solve(instance.ToProblem(), ScipLimit));
        return [name, Ours(1e-3).WithGap(), proof.WithGap(), scip];
    }

    private static string[] CampaignRow(int mostOffers, int percent)
    {
        var free = Campaign.Synthetic(Customers, Offers, mostOffers);
        Campaign campaign = free with { Budget = -free.Solve().Terms.Cost * percent / 100 };
        Timing Ours(double gap) => Time(options => campaign.Solve(options), gap);
        Timing proof = Ours(0);
        return
        [
            $"{mostOffers}", $"{percent}%", Ours(1e-4).WithGap(), proof.WithGap(),
            Scip.Beside(proof, () => Scip.Solve(campaign.ToProblem(), ScipLimit, gap: 1e-4)),
        ];
    }

    private static IEnumerable<string[]> OtherRows()
    {
        foreach (int most in MostOffers)
        {
            var campaign = Campaign.Synthetic(Customers, Offers, most);
            Timing five = Timing.Warm(() =>
            {
                Alternatives<Campaign.Solution> best = campaign.SolveTop(5, [nameof(Campaign.Offers)], Timing.Options(Limit));
                return (best.Status, best[0].ExactValue);
            });
            string peer = Scip.Beside(five, () => Scip.Solve(campaign.ToProblem(), ScipLimit));
            yield return [$"The best five slates of at most {most} offers", $"{five}", $"{peer}, for the best alone"];
        }

        var shelf = Assortment.Synthetic(5000);
        Timing ratio = Time(options => shelf.Solve(options), gap: 0);
        string scip = Scip.Beside(ratio, () => Scip.Run(Pip(shelf), ScipLimit, gap: 0));
        yield return [$"Logit assortment, {Assortment.Most} of 5,000", ratio.WithGap(), scip];
    }

    // The better of two runs, unless the first is long.
    private static Timing Time(Func<SolveOptions, SolveResult> solve, double gap)
    {
        Timing Run()
        {
            var clock = Stopwatch.StartNew();
            SolveResult result = solve(Timing.Options(Limit) with { RelativeGap = gap });
            bool isDone = result.StopReason != StopReason.TimeLimit;
            return new Timing(clock.Elapsed.TotalSeconds, isDone, Numerics.Exact.ToDouble(result.ExactValue)) { Gap = result.Gap };
        }

        Timing first = Run();
        return first.Seconds < 5 ? new[] { first, Run() }.MinBy(run => run.Seconds)! : first;
    }

    // The revenue t may be at most n / d.
    private static IEnumerable<string> Pip(Assortment shelf)
    {
        IEnumerable<string> Sum(Func<Product, double> weight) => shelf.Products.Select((next, k) => $"  + {weight(next):F12} x{k}");
        return
        [
            "Maximize", " obj: t", "Subject to", " ratio: t d - n <= 0",
            " above: - n", .. Sum(next => next.Price * next.Appeal), "  = 0",
            " below: - d", .. Sum(next => next.Appeal), "  = -1",
            " count:", .. Sum(_ => 1), $"  <= {Assortment.Most}",
            "Bounds", $" 0 <= t <= {shelf.Products.Max(next => next.Price)}",
            "Binary", .. shelf.Products.Select((_, k) => $" x{k}"),
            "End",
        ];
    }
}
