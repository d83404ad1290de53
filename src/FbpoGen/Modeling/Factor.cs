using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling;

/// <summary>An affine form on one block: the constant plus each weight times its variable.</summary>
public sealed class Factor
{
    /// <summary>Creates a factor with one weight per variable of the block. The constant is zero unless given.</summary>
    public Factor(Block block, Weights weights, Rational? constant = null)
    {
        ArgumentNullException.ThrowIfNull(block);
        ArgumentNullException.ThrowIfNull(weights);
        if (weights.Count != block.Size)
            throw new ArgumentException(
                $"Block '{block.Name}' has {block.Size} variables, but the factor has {weights.Count} weights.");
        (Block, Weights, Constant) = (block, weights, Exact.Checked(constant ?? Rational.Zero, nameof(constant)));
    }

    /// <summary>The block whose variables the factor reads.</summary>
    public Block Block { get; }

    /// <summary>One weight per variable.</summary>
    public Weights Weights { get; }

    /// <summary>The constant, in lowest terms.</summary>
    public Rational Constant { get; }

    internal bool SameAs(Factor other) => Block == other.Block && Constant == other.Constant && Weights.SameAs(other.Weights);

    /// <summary>The same function on a copy of the block in which some variables stand for their opposites.</summary>
    internal Factor Complemented(Block copy, ulong[] flipped)
    {
        var weights = new Weights(Weights.Numerators.NegatedAt(flipped), Weights.Denominator);
        return new Factor(copy, weights, Block.Domain == Domain.Spin ? Constant : Evaluate(flipped));
    }

    internal Rational Evaluate(ReadOnlySpan<ulong> chosen) => Exact.Reduce(Weights.Evaluate(chosen, Block.Domain) + Constant);
}
