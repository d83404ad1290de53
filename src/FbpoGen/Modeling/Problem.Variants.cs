namespace FbpoGen.Modeling;

// The problems that a solve derives from the one that it was given.
public sealed partial class Problem
{
    IModel IModel.On(IReadOnlyList<Block> blocks) => On(blocks, Moved);

    IModel IModel.WithRulesOnly(IReadOnlyList<Block> blocks, IEnumerable<IConstraint> constraints) =>
        new Problem(Blocks, [], Sense) { Constraints = [.. constraints.Cast<Constraint>()] }.On(blocks, Moved);

    /// <summary>The problem with another objective, which is no ratio.</summary>
    internal Problem WithObjective(IEnumerable<Term> terms, Sense sense) => new(Blocks, terms, sense) { Constraints = _constraints };

    internal Problem With(Constraint constraint) =>
        new(Blocks, Terms, Sense) { Constraints = [.. _constraints, constraint], Denominator = _denominator };

    /// <summary>The problem with a copy in place of one block, in which some variables stand for their opposites.</summary>
    internal Problem Complemented(int block, ulong[] flipped, Block copy) => On(
        [.. Blocks.Select((next, j) => j == block ? copy : next)],
        (factor, target) => target == copy ? factor.Complemented(copy, flipped) : factor);

    private static Factor Moved(Factor factor, Block target) => new(target, factor.Weights, factor.Constant);

    private Problem On(IReadOnlyList<Block> blocks, Func<Factor, Block, Factor> move)
    {
        Dictionary<Block, Block> copies = Blocks.Zip(blocks).ToDictionary();

        // A factor that terms share stays shared, so that it is prepared once.
        Dictionary<Factor, Factor> factors = [];
        Factor MoveFactor(Factor factor) =>
            factors.TryGetValue(factor, out Factor? moved) ? moved : factors[factor] = move(factor, copies[factor.Block]);
        Term Move(Term term) => new(term.Coefficient, [.. term.Factors.Select(MoveFactor)]);
        return new Problem(blocks, Terms.Select(Move), Sense)
        {
            Constraints =
                [.. _constraints.Select(next => new Constraint(next.Name, next.Terms.Select(Move), next.AtLeast, next.AtMost))],
            Denominator = _denominator?.Select(Move).ToArray(),
        };
    }
}
