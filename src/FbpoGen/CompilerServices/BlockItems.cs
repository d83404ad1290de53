using System.ComponentModel;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>
/// Stands in for a <see cref="Selection{T}"/> in the generated copy of a term. It has the same overloads, so the user's
/// selectors bind as they do in the term, but its sums give a weight for every item instead of a total.
/// </summary>
/// <typeparam name="T">The type of the items.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class BlockItems<T>
{
    private readonly ProblemBuilder _builder;
    private readonly T[] _items;

    // The position in the block of each item, or null when Where has dropped none.
    private readonly int[]? _positions;

    internal BlockItems(ProblemBuilder builder, HeldBlock block, T[] items, int[]? positions = null) =>
        (_builder, Block, _items, _positions) = (builder, block, items, positions);

    /// <summary>Every item, chosen or not.</summary>
    public ReadOnlySpan<T> Items => _items;

    internal HeldBlock Block { get; }

    /// <summary>Starts a sum over a whole block, which takes a weight for each of the <see cref="Items"/>.</summary>
    /// <param name="isSigned">Whether an item that is not chosen counts −1, and not 0.</param>
    public SumColumn StartSum(bool isSigned = false)
    {
        Debug.Assert(_positions is null, "No item has been dropped.");
        return new SumColumn(_builder, Block, isSigned);
    }

    /// <inheritdoc cref="Selection{T}.Where"/>
    public BlockItems<T> Where(Func<T, bool> predicate)
    {
        int[] kept = [.. Enumerable.Range(0, _items.Length).Where(k => predicate(_items[k]))];
        return new(_builder, Block, Array.ConvertAll(kept, k => _items[k]), Array.ConvertAll(kept, PositionOf));
    }

    /// <inheritdoc cref="Selection{T}.Select"/>
    public BlockItems<TResult> Select<TResult>(Func<T, TResult> selector) =>
        new(_builder, Block, [.. _items.Select(selector)], _positions);

    /// <summary>The form that counts the chosen items.</summary>
    public Form Count() => Sum(static _ => 1);

    /// <summary>The form that counts the chosen items that pass a test.</summary>
    public Form Count(Func<T, bool> predicate) => Sum(item => predicate(item) ? 1 : 0);

    /// <summary>The form that adds up a value over the chosen items.</summary>
    public Form Sum(Func<T, long> selector) => Collect(selector, signed: false);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public Form Sum(Func<T, double> selector) => Collect(selector, signed: false);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public Form Sum(Func<T, decimal> selector) => Collect(selector, signed: false);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public Form Sum(Func<T, BigInteger> selector) => Collect(selector, signed: false);

    /// <inheritdoc cref="Sum(Func{T, long})"/>
    public Form Sum(Func<T, Rational> selector) => Collect(selector, signed: false);

    /// <summary>The same for a delegate that only LINQ's Sum takes. It has a name of its own, so that no lambda binds to it.</summary>
    public Form SumOfInts(Func<T, int> selector) => Collect(selector, signed: false);

    /// <inheritdoc cref="SumOfInts"/>
    public Form SumOfFloats(Func<T, float> selector) => Collect(selector, signed: false);

    /// <summary>The form that adds a value for each chosen item, and subtracts it for each of the others.</summary>
    public Form SignedSum(Func<T, long> selector) => Collect(selector, signed: true);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public Form SignedSum(Func<T, double> selector) => Collect(selector, signed: true);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public Form SignedSum(Func<T, decimal> selector) => Collect(selector, signed: true);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public Form SignedSum(Func<T, BigInteger> selector) => Collect(selector, signed: true);

    /// <inheritdoc cref="SignedSum(Func{T, long})"/>
    public Form SignedSum(Func<T, Rational> selector) => Collect(selector, signed: true);

    /// <summary>The table of a sum whose selector sums over other blocks.</summary>
    public NestedSum SumRows(Func<T, NestedSum> selector) => Stack(selector, signed: false);

    /// <summary>The table of a signed sum whose selector sums over other blocks.</summary>
    public NestedSum SignedSumRows(Func<T, NestedSum> selector) => Stack(selector, signed: true);

    /// <summary>Every item, chosen or not, for the copy of a loop. The problem knows which one the loop has reached.</summary>
    public IEnumerable<T> Each()
    {
        for (int k = 0; k < _items.Length; k++)
        {
            _builder.Bench.OuterItems.Push((Block, PositionOf(k)));
            yield return _items[k];
            _builder.Bench.OuterItems.Pop();
        }
    }

    private int PositionOf(int k) => _positions?[k] ?? k;

    // Unoptimized code would box every number, and this loop is over before the runtime gets round to optimizing it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Form Collect<TNumber>(Func<T, TNumber> selector, bool signed)
        where TNumber : struct
    {
        var column = new SumColumn(_builder, Block, signed);
        for (int k = 0; k < _items.Length; k++)
            column.AddAt(PositionOf(k), selector(_items[k]));
        return column.ToForm();
    }

    private SumTable Stack(Func<T, NestedSum> selector, bool signed)
    {
        var rows = new SumTable?[Block.Size];
        foreach (T item in Each())
            rows[_builder.Bench.OuterItems.Peek().Index] = selector(item).AsTable();
        return SumTable.Stack(new Axis(Block.Variables, signed), rows);
    }
}
