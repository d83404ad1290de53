using System.ComponentModel;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>What a sum nested over some blocks adds up: a form, a table, or a sum of products of those.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class NestedSum
{
    internal NestedSum()
    {
    }

    /// <summary>Whether this is the zero that stands for a sum which has not been computed.</summary>
    public bool IsUnread { get; internal set; }

    /// <summary>One number for each combination of the blocks' items. Null if that would not say all there is to say.</summary>
    internal abstract SumTable? AsTable();

    /// <summary>Products with one factor on each block, which add up to it.</summary>
    internal abstract IEnumerable<Term> Expand();

    internal virtual Rational Evaluate(Assignment assignment) => Exact.Sum(Expand(), term => term.Evaluate(assignment));
}
