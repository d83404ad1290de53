namespace Marketing;

/// <summary>Made-up customers and offers, the same on every run.</summary>
public static class SyntheticData
{
    public static Campaign Campaign(int customers, decimal? budget = null)
    {
        var random = new Random(1);
        string[] brands = ["Garden", "Kitchen", "Outdoor", "Books", "Toys"], kinds = ["voucher", "bundle", "trial", "sale"];
        return new Campaign
        {
            Budget = budget,
            Customers =
            [
                .. from id in Enumerable.Range(1, customers)
                   select new Customer(id, ResponseRate: random.Next(5, 400) / 10_000m, Postage: random.Next(20, 90) / 100m),
            ],
            Offers =
            [
                .. from brand in brands
                   from kind in kinds
                   select new Offer(
                       $"{brand} {kind}", brand, Margin: random.Next(800, 4000) / 100m,
                       Setup: random.Next(2, 20) * customers / 100m),
            ],
        };
    }
}
