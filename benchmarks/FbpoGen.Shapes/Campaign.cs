using FbpoGen.Modeling;

namespace FbpoGen.Shapes;

internal sealed record Customer(decimal ResponseRate, decimal Postage);

internal sealed record Offer(decimal Margin, decimal Setup);

/// <summary>The README's model, with at most three offers.</summary>
[FactorizedProblem]
internal sealed partial class Campaign
{
    private const int MostOffers = 3;

    [Block] public required IReadOnlyList<Customer> Customers { get; init; }
    [Block, Limit(AtMost = MostOffers)] public required IReadOnlyList<Offer> Offers { get; init; }

    public static Instance Synthetic(int[] sizes, Random random)
    {
        decimal Hundredths(int least, int most) => random.Next(least, most) / 100m;
        var campaign = new Campaign
        {
            Customers = [.. Enumerable.Range(0, sizes[0]).Select(_ => new Customer(Hundredths(1, 40), Hundredths(50, 600)))],
            Offers = [.. Enumerable.Range(0, sizes[1]).Select(_ => new Offer(random.Next(10, 60), Hundredths(10, 150) * sizes[0]))],
        };
        return new Instance(
            options => campaign.Solve(options),
            campaign.AtRunTime,
            solution => ((Solution)solution).Customers.Count + ((Solution)solution).Offers.Count);
    }

    [Term]
    private static decimal Revenue(Selection<Customer> customers, Selection<Offer> offers) =>
        customers.Sum(c => c.ResponseRate) * offers.Sum(o => o.Margin);

    [Term]
    private static decimal Cost(Selection<Customer> customers, Selection<Offer> offers) =>
        -customers.Sum(c => c.Postage) * offers.Count - offers.Sum(o => o.Setup);

    private Problem AtRunTime()
    {
        var customers = new Block("Customers", Customers.Count);
        var offers = new Block("Offers", Offers.Count) { Limits = [new CountLimit { AtMost = MostOffers }] };
        Factor OfCustomers(Func<Customer, decimal> weight) => new(customers, Weights.From(Customers.Select(weight)));
        Factor OfOffers(Func<Offer, decimal> weight) => new(offers, Weights.From(Offers.Select(weight)));
        return new Problem(
            [customers, offers],
            [
                new Term(OfCustomers(c => c.ResponseRate), OfOffers(o => o.Margin)),
                new Term(-1, OfCustomers(c => c.Postage), OfOffers(_ => 1)),
                new Term(-1, OfOffers(o => o.Setup)),
            ]);
    }
}
