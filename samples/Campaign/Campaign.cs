using FbpoGen;

namespace Marketing;

public sealed record Customer(int Id, decimal ResponseRate, decimal Postage);

public sealed record Offer(string Name, string Brand, decimal Margin, decimal Setup);

/// <summary>Which customers get the mailing, and which offers go in it? Every customer who is mailed gets every offer.</summary>
[FactorizedProblem]
public partial class Campaign
{
    [Block]
    public required IReadOnlyList<Customer> Customers { get; init; }

    [Block, Limit(AtMost = nameof(MostOffers)), Limit(AtMost = 1, Per = nameof(Offer.Brand))]
    public required IReadOnlyList<Offer> Offers { get; init; }

    public int MostOffers { get; init; } = 3;

    /// <summary>The most that postage and setup may cost, or null for no limit.</summary>
    public decimal? Budget { get; init; }

    [Term]
    private static decimal Revenue(Selection<Customer> customers, Selection<Offer> offers) =>
        customers.Sum(c => c.ResponseRate) * offers.Sum(o => o.Margin);

    [Term]
    private static decimal Cost(Selection<Customer> customers, Selection<Offer> offers) =>
        -customers.Sum(c => c.Postage) * offers.Count - offers.Sum(o => o.Setup);

    [Constraint]
    private bool Affordable(Selection<Customer> customers, Selection<Offer> offers) =>
        Budget is null || customers.Sum(c => c.Postage) * offers.Count + offers.Sum(o => o.Setup) <= Budget;
}
