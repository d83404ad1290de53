using System.ComponentModel;
using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.CompilerServices;

/// <summary>A sum over one block, plus a constant: an affine form, with exact arithmetic.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Form : NestedSum
{
    private readonly Rational _constant;
    private Factor? _factor;

    internal Form(Axis axis, Weights weights, Rational constant)
        : base([axis], weights) => _constant = constant;

    internal Block Block => Axes[0].Block;

    internal override bool IsDense => _constant.IsZero;

    /// <summary>The same function of the selection, on the block's own variables.</summary>
    internal Factor Factor => _factor ??= InDomain();

    /// <summary>The sum of two forms on one block.</summary>
    public static Form operator +(Form left, Form right) => Combine(left.Block, [(1, left), (1, right)]);

    /// <summary>The difference of two forms on one block.</summary>
    public static Form operator -(Form left, Form right) => Combine(left.Block, [(1, left), (-1, right)]);

    /// <summary>The negated form.</summary>
    public static Form operator -(Form form) => -1 * form;

    /// <summary>The scaled form.</summary>
    public static Form operator *(Rational scale, Form form) => Combine(form.Block, [(scale, form)]);

    /// <summary>The form plus a constant.</summary>
    public static Form operator +(Form form, Rational constant) => new(form.Axes[0], form.Entries, form._constant + constant);

    /// <summary>The form minus a constant.</summary>
    public static Form operator -(Form form, Rational constant) => form + -constant;

    /// <summary>The sum of scaled forms, of which at least one is not null. A null form is the constant 1.</summary>
    internal static Form Combine(Block block, IReadOnlyList<(Rational Scale, Form? Form)> parts)
    {
        Rational constant = Exact.Sum(parts, part => part.Scale * (part.Form?.Factor.Constant ?? 1));
        Weights weights =
            Mix([.. parts.Where(part => part.Form is not null).Select(part => (part.Scale, part.Form!.Factor.Weights))]);
        return new Form(new Axis(block, block.Domain == Domain.Spin), weights, constant);
    }

    internal override IEnumerable<Term> Expand() => [new Term(Factor)];

    private static Weights Mix(IReadOnlyList<(Rational Scale, Weights Weights)> parts)
    {
        Rational[] scales = [.. parts.Select(part => Exact.Reduce(part.Scale / part.Weights.Denominator))];
        BigInteger denominator = scales.Aggregate(BigInteger.One, (common, scale) => Exact.Lcm(common, scale.Denominator));
        var numerators = IntegerVector.Combine(
            [.. parts.Select(part => part.Weights.Numerators)],
            [.. scales.Select(scale => scale.Numerator * (denominator / scale.Denominator))]);
        return new Weights(numerators, denominator);
    }

    private Factor InDomain()
    {
        bool signed = Axes[0].Signed;
        if (signed == (Block.Domain == Domain.Spin))
            return new Factor(Block, Entries, _constant);

        // A spin s and a bit x are related by s = 2x − 1, and x = (s + 1) / 2.
        (Rational scale, Rational shift) = signed ? (2, -1) : (new Rational(1, 2), new Rational(1, 2));
        (BigInteger negative, BigInteger positive) = Entries.Numerators.SignedTotals();
        return new Factor(Block, Mix([(scale, Entries)]), _constant + shift * new Rational(negative + positive, Entries.Denominator));
    }
}
