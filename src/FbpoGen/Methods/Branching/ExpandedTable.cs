using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>An <see cref="TermExpansion{T}"/>: each true entry is <paramref name="Unit"/> times a number near the one given.</summary>
/// <param name="Entries">The rows, end to end.</param>
/// <param name="Unit">A positive scale.</param>
/// <param name="Error">How far off an entry may be. When this is zero, the entries are exact integers.</param>
internal sealed record ExpandedTable(double[] Entries, BigInteger Unit, double Error)
{
    private const int MostBits = 200, MostExactEntries = 1 << 22;

    /// <summary>The result means nothing if the meter is stopped.</summary>
    public static ExpandedTable Expand(BranchPlan plan, WorkMeter meter)
    {
        // Terms that come from an exact factorization can be huge and nearly cancel. Only integers recover such a table.
        (ExpandedTable table, double largest) = new InDoubles(plan, meter).Run();
        return table.Error <= largest / (1 << 30) || table.Entries.Length > MostExactEntries || meter.IsStopped
            ? table
            : new InIntegers(plan, meter).Run();
    }

    private sealed class InDoubles(BranchPlan plan, WorkMeter meter) : TermExpansion<double>(plan, meter)
    {
        private readonly double[] _entries = new double[plan.Rows * (plan.Lanes.Items + 1)];

        // At least the sum of the magnitudes of what is added to any one entry of the row.
        private readonly double[] _rowBounds = new double[plan.Rows];

        public (ExpandedTable RowTable, double Largest) Run()
        {
            int bits = 0, terms = Plan.Problem.Terms.Length;
            for (int t = 0; t < terms && Meter.Spend(50 * Plan.Levels.Length); t++)
                bits = Math.Max(bits, BitsOf(Plan.Problem.Terms[t]));
            AddTerms(bits);

            // Integers below 2⁵³ are exact. Otherwise each factor costs a conversion and a product, and each term a sum:
            // two ulps and one, which leaves room for the higher-order terms. Underflow costs a term less than 10⁻²⁹⁰.
            int kept = Math.Min(bits, MostBits);
            double scale = Math.ScaleB(1, kept), bound = 0, largest = 0;
            foreach (double rowBound in _rowBounds)
                bound = Math.Max(bound, rowBound * scale);
            double error = bits == kept && bound <= 1L << 52
                ? 0
                : (terms + 2 * Plan.Levels.Length + 4) * Rounding.Step * bound + terms * 1e-290 * scale;
            long divisor = error == 0 ? 0 : 1;
            for (int at = 0; at < _entries.Length && ((at & 1023) != 0 || Meter.Spend(4096)); at++)
            {
                double size = Math.Abs(_entries[at] *= scale);
                largest = size > largest ? size : largest;
                for (long rest = divisor == 1 ? 0 : (long)size; rest != 0;)
                    (divisor, rest) = (rest, divisor % rest);
            }

            divisor = Math.Max(divisor, 1);
            for (int at = 0; divisor > 1 && at < _entries.Length && ((at & 1023) != 0 || Meter.Spend(4096)); at++)
                _entries[at] /= divisor;
            return (new ExpandedTable(_entries, (BigInteger)divisor << (bits - kept), error), largest);
        }

        protected override double Convert(BigInteger value, int exponent) => Approximate.Scaled(value, exponent);

        protected override double Multiply(double a, double b) => a * b;

        protected override void AddToRow(int row, double scale, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
        {
            Span<double> entries = _entries.AsSpan(row * Width, Width);
            for (int k = 0; k < columns.Length; k++)
                entries[columns[k]] += scale * values[k];
            _rowBounds[row] += Math.Abs(scale);
            Meter.Spend(columns.Length);
        }
    }

    private sealed class InIntegers(BranchPlan plan, WorkMeter meter) : TermExpansion<BigInteger>(plan, meter)
    {
        private readonly BigInteger[] _entries = new BigInteger[plan.Rows * (plan.Lanes.Items + 1)];

        public ExpandedTable Run()
        {
            AddTerms(0);
            BigInteger divisor = 0, largest = 0;
            for (int at = 0; at < _entries.Length && Meter.Spend(500); at++)
            {
                divisor = BigInteger.GreatestCommonDivisor(divisor, _entries[at]);
                largest = BigInteger.Max(largest, BigInteger.Abs(_entries[at]));
            }

            divisor = BigInteger.Max(divisor, 1);
            int bits = IntegerVector.BitLengthOf(largest / divisor), kept = Math.Min(bits, MostBits);
            double[] entries = new double[_entries.Length];
            for (int at = 0; at < entries.Length && Meter.Spend(200); at++)
                entries[at] = Approximate.Scaled(_entries[at] / divisor, kept - bits);
            return new ExpandedTable(entries, divisor << (bits - kept), bits <= 52 ? 0 : Math.ScaleB(Rounding.Step, kept));
        }

        protected override BigInteger Convert(BigInteger value, int exponent) => value;

        protected override BigInteger Multiply(BigInteger a, BigInteger b) => a * b;

        protected override void AddToRow(int row, BigInteger scale, ReadOnlySpan<int> columns, ReadOnlySpan<BigInteger> values)
        {
            for (int k = 0; k < columns.Length && Meter.Spend(100 + scale.GetBitLength()); k++)
                _entries[row * Width + columns[k]] += scale * values[k];
        }
    }
}
