using System.Numerics;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>
/// A factorization as it stands: its blocks are the modes of the first component, then those of the second, and so on. Its value is
/// the squared error. Its gain is how far that is below the error of no components, in units of one over the table's denominator.
/// </summary>
/// <param name="Table">The table.</param>
/// <param name="Rank">The number of components.</param>
/// <param name="IsBoolean">Whether they are united, and not added.</param>
internal sealed record ComponentModel(DenseTable Table, int Rank, bool IsBoolean) : ISolvable
{
    public IReadOnlyList<Block> Blocks { get; } =
    [
        .. from component in Enumerable.Range(1, Rank)
           from mode in Enumerable.Range(0, Table.Shape.Length)
           select new Block($"component{component}.{Table.NameOf(mode)}", Table.Shape[mode]),
    ];

    public Sense Sense => Sense.Minimize;

    public IReadOnlyList<IConstraint> Constraints => [];

    public Rational EmptyError { get; } = Table.SumOfSquares();

    /// <summary>A proved bound on the error that is known already.</summary>
    public Rational LeastError { get; init; } = Rational.Zero;

    public Rational Unit => new(1, Table.Entries.Denominator);

    public ulong[][] Empty => [.. Blocks.Select(block => Bits.Empty(block.Size))];

    public Rational Evaluate(Assignment assignment) => ErrorAt(GainOf(assignment.BitsOf(Blocks)));

    public string? FindViolation(Assignment assignment) => null;

    public Rational ErrorAt(BigInteger gain) => Exact.Reduce(EmptyError - Unit * gain);

    // Approximating a by b gains 2ab − b².
    public BigInteger GainOf(ulong[][] components)
    {
        int[] masks = Memberships.Of(components, Table.Shape).OfCells();
        long[] covers = new long[masks.Length];
        long squares = 0;
        for (int cell = 0; cell < masks.Length; cell++)
        {
            if (masks[cell] == 0 || Table.Missing?.SignAt(cell) > 0)
                continue;
            covers[cell] = IsBoolean ? 1 : BitOperations.PopCount((uint)masks[cell]);
            squares += covers[cell] * covers[cell];
        }

        return 2 * IntegerVector.Dot(Table.Numerators, IntegerVector.Own(covers)) - squares * Table.Entries.Denominator;
    }

    /// <summary>The gain if each entry could have the cover that is nearest to it.</summary>
    public BigInteger MostGain()
    {
        (BigInteger one, BigInteger gain) = (Table.Entries.Denominator, 0);
        for (int cell = 0; cell < Table.Entries.Count; cell++)
        {
            if (Table.Numerators.SignAt(cell) <= 0)
                continue;
            BigInteger doubled = 2 * Table.Numerators[cell], cover = BigInteger.Min((doubled + one) / (2 * one), IsBoolean ? 1 : Rank);
            gain += cover * (doubled - cover * one);
        }

        return gain;
    }
}
