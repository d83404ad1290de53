using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>
/// What one product adds up to over a loop through a selection. The loop visits every item, and adds at most once for each.
/// </summary>
/// <param name="problem">The problem that is being read.</param>
/// <param name="block">The number of the block that the loop is over.</param>
/// <param name="isSigned">Whether an item that is not chosen counts −1, and not 0.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ItemTotal(ProblemBuilder problem, int block, bool isSigned)
{
    private readonly Axis _axis = new(problem.Blocks[block].Block, isSigned);
    private readonly WeightsBuilder _weights = new();
    private readonly List<(int Item, Product Product)> _rows = [];
    private NestedSum? _total;
    private int _passes;

    /// <summary>The total, when each item adds a number.</summary>
    public Form Form => _weights.Count == 0
        ? problem.Unread(block)
        : (Form)(_total ??= new Form(_axis, _weights.PaddedTo(_axis.Block.Size).Build(), Rational.Zero));

    /// <summary>The total, when each item adds a product of sums over other blocks.</summary>
    public NestedSum Products => _rows.Count == 0 ? problem.Unread(block) : _total ??= AsTable() ?? ItemByItem();

    private int Item
    {
        get
        {
            (Block current, int index) = problem.OuterItems.Peek();
            Debug.Assert(current == _axis.Block && _total is null, "A total is added to in its own loop, and read after it.");
            return index;
        }
    }

    /// <inheritdoc cref="LoopTotal.BeginPass"/>
    public void BeginPass() => _passes = Math.Min(_passes + 1, 2);

    /// <summary>Adds the current item's number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(T value)
        where T : struct
    {
        if (_passes > 1)
            return;
        if (!Numbers.IsFinite(value))
            throw problem.NotFinite(value);
        Debug.Assert(_weights.Count <= Item, "Each item adds once.");
        Numbers.Add(_weights.PaddedTo(Item), value);
    }

    /// <summary>Adds the current item's product.</summary>
    public void AddProduct(Rational coefficient, params NestedSum[] operands)
    {
        if (_passes <= 1 && !coefficient.IsZero && !operands.Any(operand => operand.IsUnread))
            _rows.Add((Item, new Product(coefficient, operands)));
    }

    // A table is factored, which finds a low rank that the rows do not show.
    private NestedSum? AsTable()
    {
        IReadOnlyList<Axis> axes = _rows[0].Product.Operands[0].Axes;
        var rows = new NestedSum?[_axis.Block.Size];
        foreach ((int item, Product product) in _rows)
        {
            if (product.Operands is not [{ IsDense: true } row] || !row.Axes.SequenceEqual(axes))
                return null;
            rows[item] = row.Times(product.Coefficient);
        }

        return NestedSum.Stack(_axis, rows);
    }

    private ProductSum ItemByItem() => new(
    [
        .. from row in _rows
           let unit = new Form(_axis, TableFactoring.Unit(_axis.Block, row.Item).Weights, Rational.Zero)
           select row.Product with { Operands = [unit, .. row.Product.Operands] },
    ]);
}
