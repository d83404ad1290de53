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
        return [name, Describe(Ours(1e-3)), Describe(proof), Peer(() => Scip.Solve(instance.ToProblem(), ScipLimit), proof)];
    }

    private static string[] CampaignRow(int mostOffers, int percent)
    {
        var free = Campaign.Synthetic(Customers, Offers, mostOffers);
        Campaign campaign = free with { Budget = -free.Solve().Terms.Cost * percent / 100 };
        Timing Ours(double gap) => Time(options => campaign.Solve(options), gap);
        Timing proof = Ours(0);
        return
        [
            $"{mostOffers}", $"{percent}%", Describe(Ours(1e-4)), Describe(proof),
            Peer(() => Scip.Solve(campaign.ToProblem(), ScipLimit, gap: 1e-4), proof),
        ];
    }

    private static IEnumerable<string[]> OtherRows()
    {
        foreach (int most in MostOffers)
        {
            var campaign = Campaign.Synthetic(Customers, Offers, most);
            Timing five = Timing.Warm(() =>
                campaign.SolveTop(5, [nameof(Campaign.Offers)], Timing.Options(Limit)) is var best
                    ? (best.Status, best[0].ExactValue)
                    : default);
            string peer = Peer(() => Scip.Solve(campaign.ToProblem(), ScipLimit), five);
            yield return [$"The best five slates of at most {most} offers", $"{five}", $"{peer}, for the best alone"];
        }

        var shelf = Assortment.Synthetic(5000);
        Timing ratio = Time(options => shelf.Solve(options), gap: 0);
        string scip = Peer(() => Scip.Run(Pip(shelf), ScipLimit, gap: 0), ratio);
        yield return [$"Logit assortment, {Assortment.Most} of 5,000", Describe(ratio), scip];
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
        return first.Seconds < 5 && Run() is var second && second.Seconds < first.Seconds ? second : first;
    }

    private static string Describe(Timing timing) =>
        timing.IsProved || double.IsNaN(timing.Value) ? $"{timing}"
        : timing.Gap < 1e6 ? $"{(timing.Gap * 100).ToString(timing.Gap < 1 ? "g2" : "N0", null)}% after {Report.Time(timing.Seconds)}"
        : $"no finite gap after {Report.Time(timing.Seconds)}";

    private static string Peer(Func<Timing> solve, Timing ours)
    {
        if (!Scip.IsInstalled)
            return "not installed";
        Timing theirs = solve();
        bool disagrees =
            ours.IsProved && (theirs.Value > ours.Value * (1 + 1e-5) || (theirs.IsProved && theirs.Value < ours.Value * 0.999));
        return disagrees ? throw new InvalidOperationException($"SCIP has {theirs.Value}, against {ours.Value}.") : Describe(theirs);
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
