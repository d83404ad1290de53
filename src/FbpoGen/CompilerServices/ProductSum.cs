using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A sum of products whose number is known only at run time. It has no table of entries.</summary>
internal sealed class ProductSum(IReadOnlyList<Product> products) : NestedSum([], Weights.From(Array.Empty<long>()))
{
    internal override bool IsDense => false;

    internal override IEnumerable<Term> Expand() => products.SelectMany(product => product.Expand());
}
