namespace FbpoGen.Methods.Searching;

/// <summary>Upper bounds on the number of cells, which is largest in general position.</summary>
internal static class CellCounts
{
    /// <summary>2 Σ C(n − 1, i) over i below the dimension.</summary>
    public static double Central(double hyperplanes, int dimension)
    {
        double sum = 0, binomial = 1;
        for (int i = 0; i < Math.Min(dimension, hyperplanes) && double.IsFinite(sum); i++)
        {
            sum += binomial;
            binomial *= (hyperplanes - 1 - i) / (i + 1);
        }

        return Math.Max(1, 2 * sum);
    }

    /// <summary>
    /// The cells that a <see cref="VertexWalk"/> visits. Limits add a wall between each two items, and a cell is then an order.
    /// </summary>
    public static double Walked(int items, int dimension, bool isLimited)
    {
        if (!isLimited)
            return Central(items, dimension);
        double orders = 1;
        for (int k = 2; k <= items + 1 && double.IsFinite(orders); k++)
            orders *= k;
        return Math.Min(orders, Central(items * (items + 1.0) / 2, dimension));
    }

    /// <summary>The same where the walls are counted too, since groups leave some of them out.</summary>
    public static double Walked(int items, double walls, int dimension, bool isLimited) =>
        Math.Min(Central(walls, dimension), Walked(items, dimension, isLimited));
}
