using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Lowering;

/// <summary>
/// The sum of a polynomial over the iterations of a loop. Each product falls into a part that is the same in every iteration, which
/// stays a factor, and a part that varies, which the copy adds up at run time. So Σ rate(c) · B is the one product (Σ rate(c)) · B.
/// </summary>
internal sealed class LoopSum(TermContext term, Loop loop)
{
    private const int MostTotals = 500;
    private readonly Dictionary<string, Total> _totals = [];
    private readonly List<Total> _inOrder = [];

    /// <summary>Adds what an iteration gives, at a point where it ends.</summary>
    public void Add(IEnumerable<Product> products)
    {
        // Equal products at different ends share a total. Those at one end do not, so no total is added to twice in an iteration.
        Dictionary<string, int> seen = [];
        foreach (Product product in products.Where(product => !product.IsZero).SelectMany(Distribute))
        {
            string key = product.Key;
            key += seen[key] = seen.TryGetValue(key, out int earlier) ? earlier + 1 : 0;
            if (!_totals.TryGetValue(key, out Total? total))
                _inOrder.Add(_totals[key] = total = Separate(product));
            if (_inOrder.Count > MostTotals)
                throw term.TooComplex(loop.Source, $"adds more than {MostTotals} products in one loop");
            Write(total);
        }
    }

    /// <summary>The sum over all iterations. The loop must have been left.</summary>
    public Polynomial Finish() => Polynomial.Sum(_inOrder.Select(Finish));

    private bool Varies(Leaf leaf) => leaf.Loops.Has(loop.Depth);

    private bool Varies(Factor factor) => factor.Leaves.Any(Varies);

    // A factor such as a(k) · A + B is multiplied out, so that A and B can leave the loop. A square must stay whole.
    private IEnumerable<Product> Distribute(Product product)
    {
        if (loop.Block is { } block)
            CheckIsLinear(product, block);
        if (product.Square is not null)
            return [product];
        return product.Factors.Aggregate(
            (IEnumerable<Product>)[product with { Factors = [] }],
            (partial, factor) =>
                from left in partial
                from right in Varies(factor) ? factor.Split() : [new Product(Coefficient.One, [factor])]
                select left.Times(right));
    }

    private void CheckIsLinear(Product product, int block)
    {
        if (product.Square is not null)
            throw term.RefuseProduct((product.Factors[0], product.Factors[product.Factors.Count - 1]));
        if (product.FactorOn(block) is { } inner)
            throw term.RefuseNesting(loop.Source, inner.Origin, block, inner.IsCount);
    }

    private Total Separate(Product product)
    {
        bool squareVaries = product.Square is not null && product.Factors.Any(Varies);
        var varying = new Product(product.Coefficient.Part(Varies), [.. product.Factors.Where(Varies)]);
        var steady =
            product with { Coefficient = product.Coefficient.Without(Varies), Factors = [.. product.Factors.Where(f => !Varies(f))] };
        varying = varying with { Square = squareVaries ? product.Square : null };

        // In a constraint, a square may have either sign.
        bool hidesSign = squareVaries || (product.Square is not null && varying.Coefficient.OfUnknownSign is not null);
        if (hidesSign && !term.IsConstraint)
            (varying, steady) = MoveSignOut(varying, steady);

        int[] blocks = [.. varying.Factors.SelectMany(factor => factor.Blocks).Distinct()];
        FactorKind? kind = (loop.Block, varying.Factors) switch
        {
            (null, []) => null,
            (null, [{ IsForm: true }]) or (not null, []) => FactorKind.Form,
            (null, _) => FactorKind.Products,
            _ => FactorKind.Table,
        };
        blocks = loop.Block is { } own ? [own, .. blocks] : blocks;
        string name = term.Slots.Numbered(kind is null ? "total" : term.Leaves.Stem(kind.Value, blocks));
        return new Total(name, varying, steady, kind, blocks);
    }

    // A sum of squares has weights that are never negative. A weight of unknown sign is copied out, to be reported with the rest.
    private (Product Varying, Product Steady) MoveSignOut(Product varying, Product steady)
    {
        Coefficient sign = varying.Coefficient.Sign < 0 ? Coefficient.MinusOne : Coefficient.One;
        Coefficient outside = varying.Coefficient.OfUnknownSign is { } unknown
            ? sign.Times(Coefficient.Of(unknown with { Key = term.Slots.UniqueKey(), Loops = default }))
            : sign;
        return (varying with { Coefficient = varying.Coefficient.Times(sign) },
            steady with { Coefficient = steady.Coefficient.Times(outside) });
    }

    private void Write(Total total)
    {
        foreach (Slot slot in total.Varying.Leaves.Select(leaf => leaf.Slot).OfType<Slot>())
            term.Slots.Mention(slot);

        static bool IsGate(Leaf leaf) => leaf.Kind == LeafKind.Gate;
        string[] gates = [.. total.Varying.Coefficient.Above.Where(IsGate).Select(gate => $"{gate.Code} == 1").Distinct()];
        Product added = total.Varying with { Coefficient = total.Varying.Coefficient.Without(IsGate) };
        string call = added switch
        {
            { Factors.Count: > 0 } => $"AddProduct({Notation.Arguments(added)})",
            { Coefficient: { Above: [{ Kind: LeafKind.Raw } number], Below: [] } } => $"Add({number.Slot!.Name})",
            _ => $"Add({Notation.Value(added.Coefficient)})",
        };
        term.Script.Add($"{(gates.Length == 0 ? "" : $"if ({string.Join(" && ", gates)}) ")}{total.Name}.{call};");
    }

    private Product Finish(Total total)
    {
        LoopSet loops =
            (loop.Control | LoopSet.Union(total.Varying.Leaves.Select(leaf => leaf.Loops))) & LoopSet.Through(loop.Depth - 1);
        (string type, string arguments) = loop.Block is { } block
            ? ("ItemTotal", $", block: {block}, isSigned: {(loop.IsSigned ? "true" : "false")}")
            : ("LoopTotal", "");
        Slot slot = term.Slots.Declare($"{Names.Support}.{type}", total.Name, $"new({term.Slots.Builder}{arguments})", loops);
        if (slot.Depth < loop.Depth - 1)
            loop.Before.Add($"{total.Name}.BeginPass();");

        string member = total.Kind switch
        {
            null => "Number",
            FactorKind.Form => loop.Block is null ? $"Form({total.Blocks[0]})" : "Form",
            _ => "Products",
        };
        string added = Notation.Formula(total.Varying).TrimStart('+', ' ');
        string text = $"{(loop.IsSigned ? "±" : "")}Σ[{Findings.Excerpt(loop.Source)}]({added})";
        var leaf = new Leaf($"{total.Name}.{member}", text, term.Slots.UniqueKey()) { Slot = slot, Loops = loops };
        if (total.Kind is { } kind)
            return total.Steady.Times(new Product(Coefficient.One, [Factor.Of(leaf, kind, total.Blocks, loop.Source)]));

        Coefficient summed = total.Varying.Coefficient;
        return total.Steady.Times(
            new Product(Coefficient.Of(leaf with { Sign = summed.OfUnknownSign is null ? summed.Sign : null }), []));
    }

    /// <param name="Kind">What the varying part adds up to, or null for a number.</param>
    private sealed record Total(string Name, Product Varying, Product Steady, FactorKind? Kind, int[] Blocks);
}
