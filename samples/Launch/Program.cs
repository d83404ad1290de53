using Retail;

Launch launch = SyntheticData.Launch(products: 40, regions: 200);
Launch.Solution best = launch.Solve();

Console.WriteLine($"""
    Synthetic data: {launch.Products.Count} products, {launch.Regions.Count} regions and {launch.Channels.Count} channels.

    {best.Status}, in {best.Statistics.Elapsed.TotalSeconds:F2} s
      products  {string.Join(", ", best.Products.Select(product => product.Name))}
      regions   {best.Regions.Count} of {launch.Regions.Count}
      channels  {string.Join(", ", best.Channels.Select(channel => channel.Name))}
      profit    {best.Value:N2} = {best.Terms.Sales:N2} sales - {-best.Terms.Costs:N2} costs
    """);
