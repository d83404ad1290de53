using Marketing;

Campaign campaign = SyntheticData.Campaign(customers: 50_000, budget: 25_000);
Console.WriteLine($"Synthetic data: {campaign.Customers.Count:N0} customers and {campaign.Offers.Count} offers.");
Console.WriteLine($"At most {campaign.MostOffers} offers, one per brand, within a budget of {campaign.Budget:N0}.");

// Without distinctIn, the runners-up would be the best plan with a customer or two changed.
var plans = campaign.SolveTop(3, distinctIn: [nameof(Campaign.Offers)]);
for (int place = 0; place < plans.Count; place++)
    Print($"Plan {place + 1}", plans[place]);

Offer favourite = campaign.Offers.Except(plans[0].Offers).MaxBy(offer => offer.Margin)!;
var whyNot = campaign.WhyNot(plans[0], offers: [favourite]);
Print($"With the {favourite.Name}", whyNot.Alternative);
Console.WriteLine($"  change  {whyNot.Difference:N2} = {whyNot.Terms.Revenue:N2} in revenue - {-whyNot.Terms.Cost:N2} in cost");

static void Print(string title, Campaign.Solution solution) => Console.WriteLine($"""

    {title}: {solution.Status}
      mail    {solution.Customers.Count:N0} customers
      offers  {string.Join(", ", solution.Offers.Select(offer => offer.Name))}
      profit  {solution.Value:N2} = {solution.Terms.Revenue:N2} revenue - {-solution.Terms.Cost:N2} cost
      unspent {solution.Slacks.Affordable:N2}
    """);
