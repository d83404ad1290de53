using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Programs;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Linearizing;

/// <summary>
/// A whole price on each row of a knapsack, in units of 2^−Shift. For any prices, a valid choice is worth exactly the bound, less the
/// size of the gain of each item that goes against its gain's sign, less each price times its row's distance from the priced end.
/// </summary>
internal sealed class KnapsackPrices
{
    // Rounding a price moves the bound by at most 2 to the minus this.
    private const int SpareBits = 8;

    public KnapsackPrices(Knapsack knapsack, StopSignal stop)
    {
        IReadOnlyList<KnapsackRow> rows = knapsack.Rows;
        int[] rowBits = [.. rows.Select(row => BitsOf(row.Weights))];
        int profitBits = BitsOf(knapsack.Profits);
        Shift = SpareBits + rowBits.DefaultIfEmpty().Max();
        Prices =
        [
            .. Suggest(knapsack, profitBits, rowBits, stop)
                .Zip(rowBits, (price, bits) => Exact.Floor(Exact.FromDouble(price) * (BigInteger.One << (Shift + profitBits - bits)))),
        ];
        Ends = [.. rows.Zip(Prices, (row, price) => price.Sign > 0 ? row.Most : row.Least)];
        Gains = IntegerVector.Combine(
            [knapsack.Profits, .. rows.Select(row => row.Weights)], [BigInteger.One << Shift, .. Prices.Select(price => -price)]);
        Bound = Prices.Zip(Ends, BigInteger.Multiply)
            .Aggregate((knapsack.Constant << Shift) + Gains.SignedTotals().Positive, BigInteger.Add);
    }

    public int Shift { get; }

    public BigInteger[] Prices { get; }

    /// <summary>The end of each row that its price is on.</summary>
    public BigInteger[] Ends { get; }

    /// <summary>Each item's profit, less the prices of its weights.</summary>
    public IntegerVector Gains { get; }

    public BigInteger Bound { get; }

    private static int BitsOf(IntegerVector weights)
    {
        (BigInteger lowest, BigInteger highest) = weights.SignedTotals();
        return IntegerVector.BitLengthOf(highest - lowest);
    }

    // The prices of the linear program, on its own scale.
    private static double[] Suggest(Knapsack knapsack, int profitBits, int[] rowBits, StopSignal stop)
    {
        int[] items = Indices.Below(knapsack.Profits.Length);
        static double Scaled(BigInteger value, int bits) => Exact.ToDouble(value, BigInteger.One, -bits);
        var program = new LinearProgram();
        program.Reset(items.Length);
        Array.ConvertAll(items, item => Scaled(knapsack.Profits[item], profitBits)).CopyTo(program.Costs);
        foreach ((KnapsackRow row, int bits) in knapsack.Rows.Zip(rowBits))
        {
            double[] weights = Array.ConvertAll(items, item => Scaled(row.Weights[item], bits));
            program.AddRow(new SparseSpan(items, weights), new Interval(Scaled(row.Least, bits), Scaled(row.Most, bits)));
        }

        var simplex = new Simplex(program);
        simplex.Start([], []);
        simplex.Solve(double.NegativeInfinity, stop);
        double[] prices = new double[rowBits.Length];
        ReadOnlySpan<double> duals = simplex.Duals();
        for (int place = 0; place < duals.Length; place++)
            prices[simplex.Basis.Rows[place]] = double.IsFinite(duals[place]) ? duals[place] : 0;
        return prices;
    }
}
