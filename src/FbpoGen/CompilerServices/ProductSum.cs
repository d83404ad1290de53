using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A sum of products whose number is known only at run time. It has no table of entries.</summary>
internal sealed class ProductSum(IReadOnlyList<Product> products) : NestedSum
{
    internal override SumTable? AsTable() => null;

    internal override IEnumerable<Term> Expand() => products.SelectMany(product => product.Expand());
}
