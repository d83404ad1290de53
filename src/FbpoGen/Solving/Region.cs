using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>Some of a model's valid selections: those of a narrower model, perhaps but for one selection of one block.</summary>
/// <param name="Model">The model, with more items fixed and perhaps more limits.</param>
/// <param name="Avoided">A block's number and the selection that it must not have, which agrees with its fixed items.</param>
internal sealed record Region(IModel Model, (int Block, ulong[] Chosen)? Avoided = null)
{
    /// <summary>The region as a model of its own, and what turns an assignment of either into one of the other.</summary>
    public (IModel Model, Func<Assignment, Assignment> Translate) ToStep()
    {
        if (Avoided is not var (number, chosen))
            return (Model, same => same);
        (var problem, Block block) = ((Problem)Model, Model.Blocks[number]);
        if (block.Limits.Count > 0)
            return (problem.With(Differing(block, chosen)), same => same);

        // With the chosen items complemented, differing is choosing one more than is required. Every method takes such a limit.
        ulong[] flipped = [.. chosen];
        foreach (int item in block.Required)
            Bits.Clear(flipped, item);
        Block limited =
            block.With([new CountLimit { AtLeast = block.Required.Distinct().Count() + 1 }], block.Required, block.Forbidden);
        Assignment Translate(Assignment assignment)
        {
            ulong[][] bits = assignment.BitsOf(problem.Blocks);
            bits[number] = [.. bits[number].Zip(flipped, (word, mask) => word ^ mask)];
            return new Assignment(problem.Blocks, bits);
        }

        return (problem.Complemented(number, flipped, limited), Translate);
    }

    // Each item that differs from the selection raises this sum.
    private static Constraint Differing(Block block, ulong[] chosen)
    {
        var distance = new Factor(block, Weights.From(Indices.Below(block.Size).Select(item => Bits.Get(chosen, item) ? -1 : 1)));
        return new Constraint("distinct", [new Term(distance)], atLeast: distance.Evaluate(chosen) + Rational.One);
    }
}
