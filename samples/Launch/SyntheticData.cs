namespace Retail;

/// <summary>A made-up market, the same on every run.</summary>
public static class SyntheticData
{
    public static Launch Launch(int products, int regions)
    {
        // Each region is a mix of two kinds of buyer, so the table has rank 2. The solver is not told that.
        var random = new Random(2);
        (int Town, int Country)[] appeal = [.. Enumerable.Range(0, products).Select(_ => (random.Next(0, 30), random.Next(0, 30)))];
        (int Town, int Country)[] buyers = [.. Enumerable.Range(0, regions).Select(_ => (random.Next(0, 200), random.Next(0, 200)))];
        decimal[,] demand = new decimal[products, regions];
        for (int p = 0; p < products; p++)
        {
            for (int r = 0; r < regions; r++)
                demand[p, r] = appeal[p].Town * buyers[r].Town + appeal[p].Country * buyers[r].Country;
        }

        return new Launch
        {
            Products =
            [
                .. Enumerable.Range(0, products).Select(id => new Product(id, $"P{id + 1}", random.Next(20, 200) * regions)),
            ],
            Regions = [.. Enumerable.Range(0, regions).Select(id => new Region(id, $"R{id + 1}", Listing: random.Next(200, 1400)))],
            Channels =
                [new("web", 0.15m, 600), new("shops", 0.30m, 2500), new("catalogue", 0.08m, 900), new("wholesale", 0.20m, 2200)],
            Demand = demand,
        };
    }
}
