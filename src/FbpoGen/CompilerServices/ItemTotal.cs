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
    private WeightsBuilder? _weights;
    private List<(int Item, Product Product)>? _rows;
    private NestedSum? _total;
    private int _passes;

    /// <summary>The total, when each item adds a number.</summary>
    public Form Form => _weights is null ? problem.Unread(block) : (Form)(_total ??= problem.Bench.FormOf(Block, isSigned, _weights));

    /// <summary>The total, when each item adds a product of sums over other blocks.</summary>
    public NestedSum Products => _rows is null ? problem.Unread(block) : _total ??= (NestedSum?)AsTable(_rows) ?? ItemByItem(_rows);

    private HeldBlock Block => problem.Bench.Blocks[block];

    private int Item
    {
        get
        {
            (HeldBlock current, int index) = problem.Bench.OuterItems.Peek();
            Debug.Assert(current == Block && _total is null, "A total is added to in its own loop, and read after it.");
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
        _weights ??= new WeightsBuilder(problem.Bench.NewColumn(Block));
        Debug.Assert(_weights.Count <= Item, "Each item adds once.");
        Numbers.Add(_weights.PaddedTo(Item), value);
    }

    /// <summary>Adds the current item's product.</summary>
    public void AddProduct(Rational coefficient, params NestedSum[] operands)
    {
        if (_passes <= 1 && !coefficient.IsZero && !operands.Any(operand => operand.IsUnread))
            (_rows ??= []).Add((Item, new Product(coefficient, operands)));
    }

    // A table is factored, which finds a low rank that the rows do not show.
    private SumTable? AsTable(List<(int Item, Product Product)> products)
    {
        IReadOnlyList<Axis>? axes = null;
        var rows = new SumTable?[Block.Size];
        foreach ((int item, Product product) in products)
        {
            if (product.Operands is not [var only] || only.AsTable() is not { } row || !row.Axes.SequenceEqual(axes ??= row.Axes))
                return null;
            rows[item] = row.Times(product.Coefficient);
        }

        return SumTable.Stack(new Axis(Block.Variables, isSigned), rows);
    }

    private ProductSum ItemByItem(List<(int Item, Product Product)> products) => new(
    [
        .. from row in products
           let weights = TableFactoring.Unit(Block.Variables, row.Item).Weights
           let unit = problem.Bench.NewForm().Hold(Block, isSigned, weights, Rational.Zero)
           select row.Product with { Operands = [unit, .. row.Product.Operands] },
    ]);
}
