using Bell;
using Cinema;
using FbpoGen.Generator.Tests.Support;
using Marketing;
using Retail;
using RobustPca;

namespace FbpoGen.Generator.Tests;

public class SampleTests
{
    [Theory]
    [InlineData("octahedron", 3, 3, 0, "direct")]
    [InlineData("icosahedron", 6, 6, 2, "direct")]
    [InlineData("dodecahedron", 10, 14, 6, "direct")]
    [InlineData("24-cell", 12, 28, 0, "direct")]
    [InlineData("600-cell", 60, 332, 144, "chain")]
    [InlineData("120-cell", 300, 8175, 3655, "chain")]
    public void Bell_finds_the_known_local_bounds(string name, int settings, int whole, int roots, string solver)
    {
        Solid solid = Solid.All.Single(candidate => candidate.Name == name);
        var inequality = new BellInequality { Alice = solid.Directions, Bob = solid.Directions };

        BellInequality.Solution local = inequality.Solve();

        Assert.Equal((settings, SolveStatus.Optimal), (solid.Directions.Length, local.Status));
        Assert.Equal(whole + roots * Math.Sqrt(5), local.Value, tolerance: 1e-9);
        Assert.Equal(local.Value, inequality.Evaluate(local.Alice, local.Bob), tolerance: 1e-9);
        Assert.Equal(solver, Fixture.SolverOf(local.Statistics));
    }

    [Fact]
    public void Campaign_runs_on_the_generated_solver_and_matches_brute_force_over_the_offers()
    {
        Campaign campaign = Marketing.SyntheticData.Campaign(customers: 500);
        decimal expected = Subsets(campaign.Offers, most: 3)
            .Where(offers => offers.DistinctBy(offer => offer.Brand).Count() == offers.Length)
            .Select(offers => (offers.Length, Margin: offers.Sum(o => o.Margin), Setup: offers.Sum(o => o.Setup)))
            .Max(
                mailing =>
                    campaign.Customers.Sum(
                        c => Math.Max(0, c.ResponseRate * mailing.Margin - c.Postage * mailing.Length)) - mailing.Setup);

        Campaign.Solution best = campaign.Solve();

        Assert.Equal((expected, expected), (best.Value, campaign.Evaluate(best.Customers, best.Offers)));
        Assert.Equal("chain", Fixture.SolverOf(Marketing.SyntheticData.Campaign(customers: 50_000).Solve().Statistics));
    }

    [Fact]
    public void Campaigns_best_three_slates_within_a_budget_match_a_knapsack_for_each_slate()
    {
        Campaign campaign = Marketing.SyntheticData.Campaign(customers: 60, budget: 30);
        decimal ByKnapsack(Marketing.Offer[] slate)
        {
            (decimal margin, decimal setup) = (slate.Sum(o => o.Margin), slate.Sum(o => o.Setup));
            decimal[] gainWithin = new decimal[(int)(100 * (30 - setup)) + 1];
            foreach (Customer customer in campaign.Customers)
            {
                int cents = (int)(100 * customer.Postage * slate.Length);
                for (int room = gainWithin.Length - 1; room >= cents; room--)
                    gainWithin[room] =
                        Math.Max(gainWithin[room], gainWithin[room - cents] + customer.ResponseRate * margin - cents / 100m);
            }

            return gainWithin[^1] - setup;
        }

        IEnumerable<decimal> expected = Subsets(campaign.Offers, most: 3)
            .Where(slate => slate.DistinctBy(offer => offer.Brand).Count() == slate.Length && slate.Sum(o => o.Setup) <= 30)
            .Select(ByKnapsack).OrderDescending().Take(3);

        Alternatives<Campaign.Solution> plans = campaign.SolveTop(3, distinctIn: [nameof(Campaign.Offers)]);

        Assert.Equal(expected, plans.Select(plan => plan.Value));
        Assert.All(plans, plan => Assert.Equal((SolveStatus.Optimal, 30 + plan.Terms.Cost), (plan.Status, plan.Slacks.Affordable)));
    }

    [Fact]
    public void Launch_matches_brute_force_over_products_and_channels()
    {
        Launch launch = Retail.SyntheticData.Launch(products: 9, regions: 30);
        decimal expected = (
            from products in Subsets(launch.Products, most: 5)
            from channels in Subsets(launch.Channels, most: 2).Where(chosen => chosen.Length > 0)
            select launch.Regions.Sum(r => Math.Max(
                0, products.Sum(p => launch.Demand[p.Id, r.Id] * channels.Sum(c => c.Reach) - r.Listing)
                    - channels.Sum(c => c.FeePerRegion)))
                - products.Sum(p => p.Tooling)).Max();

        Assert.True(expected > 0);
        Assert.Equal(expected, launch.Solve().Value);
    }

    [Fact]
    public void An_outlier_pulls_ordinary_PCA_but_not_the_L1_component()
    {
        Point[] points = [.. RobustPca.SyntheticData.Line(300), RobustPca.SyntheticData.Outlier];

        Assert.InRange(Math.Abs(Directions.Ordinary(points) - RobustPca.SyntheticData.TrueDegrees), 40, 180);
        Assert.InRange(Math.Abs(Directions.Robust(points) - RobustPca.SyntheticData.TrueDegrees), 0, 5);
    }

    [Fact]
    public void Screening_matches_brute_force_over_the_slates()
    {
        Screening screening = Cinema.SyntheticData.Screening(viewers: 150, films: 60, mostFilms: 2);
        static double Appeal(Viewer viewer, Film film) => viewer.Taste.Zip(film.Traits, (a, b) => (double)a * b).Sum();
        double expected = Subsets(screening.Slate, most: 2)
            .Max(slate => screening.Audience.Sum(
                viewer => Math.Max(0, slate.Sum(film => Appeal(viewer, film)) - screening.CostPerSeat)));

        Assert.Equal(expected, screening.Solve(new SolveOptions { Method = SolveMethod.Pick }).Value, tolerance: 1e-9);
        Assert.Equal(expected, screening.Solve(new SolveOptions { Method = SolveMethod.Relax }).Value, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(8, SolveMethod.Pick)]
    [InlineData(150, SolveMethod.Relax)]
    public void Screening_is_proved_at_rank_32(int mostFilms, SolveMethod method)
    {
        Screening screening = Cinema.SyntheticData.Screening(viewers: 2000, films: 500, mostFilms);
        Screening.Solution best = screening.Solve();
        Assert.Equal((SolveStatus.Optimal, method), (best.Status, best.Statistics.Method));
        Assert.Equal(screening.Evaluate(best.Audience, best.Slate), best.Value, tolerance: 1e-6);
    }

    [Fact]
    public void A_nested_sum_of_inner_products_over_doubles_is_proved_at_its_rank() =>
        Assert.Equal("Optimal by Relax at rank 3, as with 3 products", new Support.Build(Support.Build.Usings + """
            [FactorizedProblem]
            partial class Ads
            {
                [Block] public double[][] Users { get; } = Vectors(1);
                [Block] public double[][] Banners { get; } = Vectors(2);

                [Term]
                static double Clicks(Selection<double[]> users, Selection<double[]> banners) =>
                    users.Sum(u => banners.Sum(b => Dot(u, b)));

                static double Dot(double[] u, double[] b) => u[0] * b[0] + u[1] * b[1] + u[2] * b[2];

                static double[][] Vectors(int seed)
                {
                    var random = new Random(seed);
                    double[] Vector() => [.. Enumerable.Range(0, 3).Select(_ => random.NextDouble() - 0.5)];
                    return [.. Enumerable.Range(0, 200).Select(_ => Vector())];
                }

                public static string Run()
                {
                    var ads = new Ads();
                    Solution best = ads.Solve();
                    double exact = new Products { Users = ads.Users, Banners = ads.Banners }.Solve().Value;
                    return $"{best.Status} by {best.Statistics.Method} at rank {ads.ToProblem().Explain().Parts[0][0].Rank}, "
                        + (Math.Abs(best.Value - exact) < 1e-9 ? "as with 3 products" : "but another value");
                }
            }

            [FactorizedProblem]
            partial class Products
            {
                [Block] public required double[][] Users { get; init; }
                [Block] public required double[][] Banners { get; init; }

                [Term(Repeat = 3)]
                static double Clicks(Selection<double[]> users, Selection<double[]> banners, int k) =>
                    users.Sum(u => u[k]) * banners.Sum(b => b[k]);
            }
            """).Run());

    private static IEnumerable<T[]> Subsets<T>(IEnumerable<T> items, int most) => most == 0
        ? [[]]
        : items.SelectMany((item, k) => Subsets(items.Skip(k + 1), most - 1).Select(rest => (T[])[item, .. rest])).Prepend([]);
}
