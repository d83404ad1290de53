using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>The weights of one sum, which are added item by item. It must be finished before another is started.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct SumColumn
{
    private readonly ProblemBuilder _builder;
    private readonly HeldBlock _block;
    private readonly WeightsBuilder _weights;
    private readonly bool _isSigned;

    internal SumColumn(ProblemBuilder builder, HeldBlock block, bool isSigned) =>
        (_builder, _block, _isSigned, _weights) = (builder, block, isSigned, builder.Bench.StartColumn(block));

    /// <summary>Adds the next item's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long weight) => _weights.Add(weight);

    /// <inheritdoc cref="Add(long)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double weight) => _weights.Add(double.IsFinite(weight) ? weight : throw NotFinite(weight));

    /// <inheritdoc cref="Add(long)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(decimal weight) => _weights.Add(weight);

    /// <inheritdoc cref="Add(long)"/>
    public void Add(BigInteger weight) => _weights.Add(weight);

    /// <inheritdoc cref="Add(long)"/>
    public void Add(Rational weight) => _weights.Add(Numbers.IsFinite(weight) ? weight : throw NotFinite(weight));

    /// <summary>The form with these weights.</summary>
    public Form ToForm() => _builder.Bench.FormOf(_block, _isSigned, _weights);

    /// <summary>Adds the weight of the item at a position, and zeros for those that have been passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void AddAt<TNumber>(int position, TNumber weight)
        where TNumber : struct
    {
        _weights.PaddedTo(position);
        Numbers.Add(_weights, Numbers.IsFinite(weight) ? weight : throw NotFinite(weight));
    }

    private InvalidOperationException NotFinite<T>(T weight) => _builder.NotFinite(weight, (_block, _weights.Count));
}
