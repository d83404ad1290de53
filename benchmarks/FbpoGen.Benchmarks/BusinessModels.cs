namespace FbpoGen.Benchmarks;

internal sealed record Customer(decimal ResponseRate, decimal Postage);

internal sealed record Offer(decimal Margin, decimal Setup);

internal sealed record Product(double Price, double Appeal);

/// <summary>The README's model, with a budget.</summary>
[FactorizedProblem]
internal sealed partial record Campaign(
    [property: Block] Customer[] Customers, [property: Block, Limit(AtMost = nameof(Campaign.MostOffers))] Offer[] Offers,
    int MostOffers)
{
    public decimal? Budget { get; init; }

    public static Campaign Synthetic(int customers, int offers, int mostOffers)
    {
        var random = new Random(1);
        return new Campaign(
            [.. Enumerable.Range(0, customers).Select(_ => new Customer(random.Next(5, 400) / 10_000m, random.Next(20, 90) / 100m))],
            [.. Enumerable.Range(0, offers).Select(_ => new Offer(random.Next(800, 4000) / 100m, random.Next(50, 5000)))],
            mostOffers);
    }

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

/// <summary>The products to offer, for the most revenue under logit choice. Buying nothing has an appeal of 1.</summary>
[FactorizedProblem]
internal sealed partial record Assortment([property: Block, Limit(AtMost = Assortment.Most)] Product[] Products)
{
    public const int Most = 50;

    /// <summary>Dearer products appeal less.</summary>
    public static Assortment Synthetic(int products)
    {
        var random = new Random(1);
        Product Draw(double price) => new(price, 0.1 * Math.Exp(2 * random.NextDouble() - price / 30));
        return new Assortment([.. Enumerable.Range(0, products).Select(_ => Draw(random.Next(500, 10_000) / 100.0))]);
    }

    [Term]
    private static double Revenue(Selection<Product> products) =>
        products.Sum(p => p.Price * p.Appeal) / (1 + products.Sum(p => p.Appeal));
}
