using Bell;
using Marketing;
using Retail;
using RobustPca;

namespace FbpoGen.Generator.Tests;

public class SampleTests
{
    [Theory]
    [InlineData("octahedron", 3, 3, 0)]
    [InlineData("dodecahedron", 10, 14, 6)]
    [InlineData("600-cell", 60, 332, 144)]
    [InlineData("120-cell", 300, 8175, 3655)]
    public void Bell_finds_the_known_local_bounds(string name, int settings, int whole, int roots)
    {
        Solid solid = Solid.All.Single(candidate => candidate.Name == name);
        var inequality = new BellInequality { Alice = solid.Directions, Bob = solid.Directions };

        BellInequality.Solution local = inequality.Solve();

        Assert.Equal((settings, SolveStatus.Optimal), (solid.Directions.Length, local.Status));
        Assert.Equal(whole + roots * Math.Sqrt(5), local.Value, tolerance: 1e-9);
        Assert.Equal(local.Value, inequality.Evaluate(local.Alice, local.Bob), tolerance: 1e-9);
        Assert.True(local.Statistics.UsedGeneratedSolver || settings < 60);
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
        Assert.True(Marketing.SyntheticData.Campaign(customers: 50_000).Solve().Statistics.UsedGeneratedSolver);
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

    private static IEnumerable<T[]> Subsets<T>(IEnumerable<T> items, int most) => most == 0
        ? [[]]
        : items.SelectMany((item, k) => Subsets(items.Skip(k + 1), most - 1).Select(rest => (T[])[item, .. rest])).Prepend([]);
}
