using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>An immutable matrix or tensor of exact numbers: dense, sparse, or given by factors.</summary>
public sealed class Table
{
    private readonly int[] _shape;

    internal Table(TableData core)
        : this(core, core.Shape, new int[]?[core.Shape.Length], null)
    {
    }

    internal Table(TableData core, int[] shape, int[]?[] kept, int? approximateRank) =>
        (Core, _shape, Kept, ApproximateRank) = (core, shape, kept, approximateRank);

    /// <summary>The number of indices in each mode. A matrix has its rows and then its columns.</summary>
    public IReadOnlyList<int> Shape => _shape.AsReadOnly();

    /// <summary>The table without the empty slices of a sparse one.</summary>
    internal TableData Core { get; }

    /// <summary>For each mode, the indices that are in the core, or null for all. Index 0 is always among them.</summary>
    internal int[]?[] Kept { get; }

    internal int? ApproximateRank { get; }

    /// <summary>One entry, or null when it is missing.</summary>
    public Rational? this[params int[] index]
    {
        get
        {
            CheckIndex(_shape, index);
            int[] inCore = [.. index.Select((k, mode) => Kept[mode] is { } kept ? Array.BinarySearch(kept, k) : k)];
            return inCore.Any(k => k < 0) ? Rational.Zero : Core.EntryAt(inCore);
        }
    }

    /// <summary>Copies a matrix of integers.</summary>
    public static Table From(int[,] matrix) => FromDense(ShapeOf(matrix), Weights.From(matrix.Cast<int>()));

    /// <summary>Copies a matrix of decimals, exactly.</summary>
    public static Table From(decimal[,] matrix) => FromDense(ShapeOf(matrix), Weights.From(matrix.Cast<decimal>()));

    /// <summary>Copies a matrix of doubles, each at its exact binary value. NaN marks a missing entry.</summary>
    public static Table From(double[,] matrix)
    {
        int[] shape = ShapeOf(matrix);
        double[] entries = new double[matrix.Length];
        for (int p = 0; p < entries.Length; p++)
            entries[p] = matrix[p / shape[1], p % shape[1]];
        return FromDense(
            shape,
            Weights.From(entries.Select(entry => double.IsNaN(entry) ? 0 : entry)),
            Enumerable.Range(0, entries.Length).Where(p => double.IsNaN(entries[p])));
    }

    /// <summary>Creates a table of any order from all its entries.</summary>
    /// <param name="shape">The number of indices in each mode.</param>
    /// <param name="entries">The entries in row-major order: the last index changes fastest.</param>
    /// <param name="missing">The positions, in that order, of the entries that are missing.</param>
    public static Table FromDense(IReadOnlyList<int> shape, Weights entries, IEnumerable<int>? missing = null)
    {
        ArgumentNullException.ThrowIfNull(entries);
        int[] sizes = CheckedShape(shape);
        if (TableData.CountOf(sizes) != entries.Count)
            throw new ArgumentException($"A table of shape {TableData.Describe(sizes)} cannot have {entries.Count} entries.");
        return new Table(DenseTable.WithMissing(sizes, entries, missing ?? []));
    }

    /// <summary>Creates a table that is zero but for the given entries. Entries with the same index add up.</summary>
    public static Table FromSparse(IReadOnlyList<int> shape, IEnumerable<(int[] Index, Rational Value)> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        int[] sizes = CheckedShape(shape);
        List<int>[] indices = Array.ConvertAll(sizes, _ => new List<int>());
        var values = new WeightsBuilder();
        foreach ((int[] index, Rational value) in entries)
        {
            CheckIndex(sizes, index);
            for (int mode = 0; mode < index.Length; mode++)
                indices[mode].Add(index[mode]);
            values.Add(value);
        }

        return SparseTable.Of(sizes, Array.ConvertAll(indices, mode => mode.ToArray()), values.Build(), []).Compact();
    }

    /// <summary>The table whose entry (i, j, …) is Σᵣ A[i, r] · B[j, r] ⋯. It is never multiplied out, so it may be huge.</summary>
    /// <param name="factors">One matrix per mode, with a row for each index. All have the same number of columns.</param>
    public static Table FromFactors(params Table[] factors)
    {
        if (Arguments.Copy(factors).Count == 0
            || factors.Any(factor => factor.Shape.Count != 2 || factor.Shape[1] != factors[0].Shape[1]))
        {
            throw new UnsuitableInputException(
                "The factors must be matrices with the same number of columns, but their shapes are "
                + $"{string.Join(" and ", factors.Select(factor => TableData.Describe(factor._shape)))}.");
        }

        return new Table(new FactoredTable([.. factors.Select(factor => factor.ToDense().Complete().Columns())]));
    }

    /// <summary>
    /// The same table, marked to be solved through its nearest table of the given rank. The answer is then evaluated on
    /// this table, and its bound allows for the difference, so it is proved but seldom equal to the value.
    /// </summary>
    public Table WithApproximateRank(int rank) => rank is > 0 and <= LowRankModel.HighestRank
        ? new Table(Core, _shape, Kept, rank)
        : throw new UnsuitableInputException($"The approximate rank must be from 1 to {LowRankModel.HighestRank}.");

    /// <summary>The rank, up to 8, of a table that this one is very close to. Null when there is none.</summary>
    public int? FindApproximateRank() => Core is DenseTable { Missing: null } dense ? LowRankModel.FindRank(dense) : null;

    /// <summary>Terms whose sum is Σ entry(k₁, …, kₛ) · x¹[k₁] ⋯ xˢ[kₛ], with one block per mode.</summary>
    /// <remarks>A matrix of low rank r gives r terms. Any other table gives at most one per fibre along its longest mode.</remarks>
    public IReadOnlyList<Term> ToTerms(params Block[] blocks)
    {
        if (Arguments.Copy(blocks).GroupBy(block => block).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new ArgumentException($"Block '{twice.Key.Name}' indexes two modes of a table, which makes the problem NP-hard.");
        if (!blocks.Select(block => block.Size).SequenceEqual(_shape))
            throw new ArgumentException($"The blocks' sizes must be the table's shape, {TableData.Describe(_shape)}.");
        return (Core is ListedTable ? ToDense() : Core).ToTerms(blocks);
    }

    internal DenseTable ToDense() => Scattering.Expand(Core.ToDense(), _shape, Kept);

    /// <summary>Turns selections of the core into selections of the table. Empty slices are not chosen.</summary>
    internal Outcome Lift(Outcome outcome) =>
        outcome with { Chosen = [.. outcome.Chosen.Select((chosen, j) => Lift(chosen, j % _shape.Length))] };

    private static int[] ShapeOf(Array matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return [matrix.GetLength(0), matrix.GetLength(1)];
    }

    private static int[] CheckedShape(IReadOnlyList<int> shape)
    {
        if (shape is not { Count: > 0 } || shape.Any(size => size <= 0))
            throw new UnsuitableInputException("A table needs at least one mode, and at least one index in each.");
        if (shape.Any(size => size > Block.MostVariables))
        {
            throw new UnsuitableInputException(
                $"The shape {TableData.Describe(shape)} is over the limit of 100 million indices in a mode.");
        }

        return [.. shape];
    }

    private static void CheckIndex(int[] shape, int[] index)
    {
        if (index.Length != shape.Length || index.Where((k, mode) => (uint)k >= shape[mode]).Any())
            throw new ArgumentException($"A table of shape {TableData.Describe(shape)} has no entry ({string.Join(", ", index)}).");
    }

    private ulong[] Lift(ulong[] chosen, int mode)
    {
        if (Kept[mode] is not { } kept)
            return chosen;
        ulong[] lifted = Bits.Empty(_shape[mode]);
        foreach (int k in Bits.Members(chosen))
            Bits.Set(lifted, kept[k]);
        return lifted;
    }
}
