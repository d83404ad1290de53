using System.Diagnostics;
using FbpoGen.Generator.Model;

namespace FbpoGen.Generator.Algebra;

/// <summary>Combines products that share factors, over all terms: a·b + a·c becomes a·(b + c), which costs one dimension.</summary>
internal sealed class Combiner
{
    /// <summary>Combining takes cubic time, and no solver is specialized for so many products.</summary>
    public const int MostProducts = 256;

    private readonly Product?[] _products;
    private readonly int[][] _forms;
    private readonly Dictionary<string, int>[] _numbers;

    private Combiner(IReadOnlyList<Product> products, int blockCount)
    {
        _numbers = [.. Enumerable.Range(0, blockCount).Select(_ => new Dictionary<string, int>())];
        _products = [.. products];
        _forms = [.. products.Select(Number)];
    }

    public static Structure Combine(IReadOnlyList<Product> products, int blockCount, string? generalReason)
    {
        Debug.Assert(products.Count <= MostProducts, "More products would hold up the compiler.");
        var combiner = new Combiner(products, blockCount);
        List<Combination> combinations = [];
        while (combiner.LargestGroup() is { } group)
        {
            combinations.Add(group);
            combiner.Apply(group);
        }

        // Numbers are given out afresh, so that those of the forms that were combined away leave no gaps.
        var remaining = new Combiner([.. combiner._products.OfType<Product>()], blockCount);
        return new Structure(new(combinations), new(remaining._forms.Select(forms => new EquatableArray<int>(forms))), generalReason)
        {
            FormNames = new(Enumerable.Range(0, blockCount).Select(remaining.FormNames)),
        };
    }

    // Forms are numbered in the order in which they first come.
    private EquatableArray<string?> FormNames(int block) => new(
        from index in Enumerable.Range(0, _products.Length)
        where _forms[index][block] >= 0
        group _products[index]!.FactorOn(block)! by _forms[index][block] into same
        select Notation.Word(same.First()));

    private int[] Number(Product product) => [.. _numbers.Select((numbers, block) => Number(numbers, product.FactorOn(block)?.Key))];

    // A product with no factor on the block has -1 there.
    private static int Number(Dictionary<string, int> numbers, string? key)
    {
        if (key is null)
            return -1;
        if (!numbers.ContainsKey(key))
            numbers.Add(key, numbers.Count);
        return numbers[key];
    }

    // The fewest products is a vertex cover for two blocks, and NP-hard for more. The greedy choice is right for the usual cases.
    private Combination? LargestGroup() =>
    (
        from block in Enumerable.Range(0, _numbers.Length)
        from index in Enumerable.Range(0, _products.Length)
        where _products[index] is { Square: null, HasOnlyForms: true }
        group index by (Block: block, Others: new EquatableArray<int>(_forms[index].Where((_, j) => j != block))) into same
        where same.Count() > 1 && same.Any(index => _forms[index][same.Key.Block] >= 0)
        orderby same.Count() descending
        select new Combination(same.Key.Block, new(same))
    ).FirstOrDefault();

    private void Apply(Combination group)
    {
        Product combined = Product.Combine([.. group.Products.Select(index => _products[index]!)], group.Block);
        foreach (int index in group.Products)
            _products[index] = null;
        (_products[group.Products[0]], _forms[group.Products[0]]) = (combined, Number(combined));
    }
}
