using System.ComponentModel;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>What one product adds up to over a loop that does not depend on a selection.</summary>
/// <param name="problem">The problem that is being read.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LoopTotal(ProblemBuilder problem)
{
    private readonly List<Product> _products = [];
    private Form? _form;
    private int _passes;

    /// <summary>The total, when each iteration adds a number.</summary>
    public Rational Number { get; private set; } = Rational.Zero;

    /// <summary>The total, when each iteration adds a product of sums.</summary>
    public NestedSum Products => new ProductSum([.. _products]);

    /// <summary>
    /// Notes that the loop starts. It may run again inside another that does not affect it, so only one pass counts.
    /// </summary>
    public void BeginPass() => _passes = Math.Min(_passes + 1, 2);

    /// <summary>Adds this iteration's number.</summary>
    public void Add<T>(T value)
        where T : struct
    {
        if (_passes <= 1)
            Number = Exact.Reduce(Number + problem.Constant(value));
    }

    /// <summary>Adds this iteration's product.</summary>
    public void AddProduct(Rational coefficient, params NestedSum[] operands)
    {
        if (_passes > 1 || coefficient.IsZero)
            return;
        _products.Add(new Product(coefficient, operands));
        _form = null;
    }

    /// <summary>The total, when each iteration adds a multiple of one form on the block with the given number.</summary>
    public Form Form(int block) => _form ??= _products.Count == 0
        ? problem.Unread(block)
        : CompilerServices.Form.Sum([.. _products.Select(product => (product.Coefficient, (Form)product.Operands[0]))], Rational.Zero);
}
