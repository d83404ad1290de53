using Marketing;

Campaign campaign = SyntheticData.Campaign(customers: 50_000);
Console.WriteLine($"Synthetic data: {campaign.Customers.Count:N0} customers and {campaign.Offers.Count} offers.");

Campaign.Solution best = campaign.Solve();
Print($"At most {campaign.MostOffers} offers, one per brand", best);

Offer withdrawn = best.Offers[0];
Print($"Without the {withdrawn.Name}", campaign.Forbid(offers: [withdrawn]).StartFrom(best).Solve());

static void Print(string title, Campaign.Solution solution) => Console.WriteLine($"""

    {title}: {solution.Status}, in {solution.Statistics.Elapsed.TotalSeconds:F2} s
      mail    {solution.Customers.Count:N0} customers
      offers  {string.Join(", ", solution.Offers.Select(offer => offer.Name))}
      profit  {solution.Value:N2} = {solution.Terms.Revenue:N2} revenue - {-solution.Terms.Cost:N2} cost
    """);
