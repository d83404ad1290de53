using System.Runtime.CompilerServices;
using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

public sealed partial class BlockItems<T>
{
    /// <summary>The forms that add up each entry of a vector over the chosen items.</summary>
    public FormVector VectorSum(Func<T, ReadOnlyMemory<float>> selector) => CollectVectors(selector, signed: false);

    /// <inheritdoc cref="VectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public FormVector VectorSum(Func<T, ReadOnlyMemory<double>> selector) => CollectVectors(selector, signed: false);

    /// <inheritdoc cref="VectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public FormVector VectorSum(Func<T, ReadOnlyMemory<decimal>> selector) => CollectVectors(selector, signed: false);

    /// <summary>The forms that add each entry of a vector for each chosen item, and subtract it for each of the others.</summary>
    public FormVector SignedVectorSum(Func<T, ReadOnlyMemory<float>> selector) => CollectVectors(selector, signed: true);

    /// <inheritdoc cref="SignedVectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public FormVector SignedVectorSum(Func<T, ReadOnlyMemory<double>> selector) => CollectVectors(selector, signed: true);

    /// <inheritdoc cref="SignedVectorSum(Func{T, ReadOnlyMemory{float}})"/>
    public FormVector SignedVectorSum(Func<T, ReadOnlyMemory<decimal>> selector) => CollectVectors(selector, signed: true);

    // Optimized at once, for the reason that Collect is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FormVector CollectVectors<TNumber>(Func<T, ReadOnlyMemory<TNumber>> selector, bool signed)
        where TNumber : struct
    {
        WeightsBuilder[]? columns = null;
        for (int k = 0; k < _items.Length; k++)
        {
            ReadOnlySpan<TNumber> vector = selector(_items[k]).Span;
            columns ??= [.. Enumerable.Range(0, vector.Length).Select(_ => new WeightsBuilder(Block.Size))];
            if (vector.Length != columns.Length)
                throw _builder.UnequalLengths(Block, (PositionOf(0), columns.Length), (PositionOf(k), vector.Length));
            for (int entry = 0; entry < vector.Length; entry++)
            {
                if (!Numbers.IsFinite(vector[entry]))
                    throw _builder.NotFinite(vector[entry], (Block, PositionOf(k)));
                Numbers.Add(columns[entry].PaddedTo(PositionOf(k)), vector[entry]);
            }
        }

        Form ToForm(WeightsBuilder column) => _builder.Bench.FormOf(Block, signed, column);
        return new FormVector(_builder, columns is null ? null : Array.ConvertAll(columns, ToForm));
    }
}
