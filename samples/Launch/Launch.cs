using FbpoGen;

namespace Retail;

public sealed record Product(int Id, string Name, decimal Tooling);

public sealed record Region(int Id, string Name, decimal Listing);

public sealed record Channel(string Name, decimal Reach, decimal FeePerRegion);

/// <summary>
/// Which products to launch, in which regions, through which channels? Each product is sold everywhere that is chosen.
/// </summary>
[FactorizedProblem]
public partial class Launch
{
    [Block, Limit(AtMost = 5)]
    public required IReadOnlyList<Product> Products { get; init; }

    [Block]
    public required IReadOnlyList<Region> Regions { get; init; }

    [Block, Limit(AtLeast = 1, AtMost = 2)]
    public required IReadOnlyList<Channel> Channels { get; init; }

    /// <summary>The margin on each product in each region, if every buyer there were reached.</summary>
    public required decimal[,] Demand { get; init; }

    [Term]
    private decimal Sales(Selection<Product> products, Selection<Region> regions, Selection<Channel> channels) =>
        products.Sum(p => regions.Sum(r => Demand[p.Id, r.Id])) * channels.Sum(c => c.Reach);

    [Term]
    private static decimal Costs(Selection<Product> products, Selection<Region> regions, Selection<Channel> channels) =>
        -products.Sum(p => p.Tooling)
        - products.Count * regions.Sum(r => r.Listing)
        - regions.Count * channels.Sum(c => c.FeePerRegion);
}
