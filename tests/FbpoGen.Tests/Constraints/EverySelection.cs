using FbpoGen.Modeling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Constraints;

/// <summary>
/// Lists every valid selection of a small problem, reading only the public model and sharing no code with the solver.
/// </summary>
internal sealed class EverySelection(Problem problem)
{
    private readonly Dictionary<Factor, Rational[]> _values = [];

    /// <summary>A mask of the chosen items for each block.</summary>
    public IEnumerable<int[]> Valid() => problem.Blocks
        .Aggregate((IEnumerable<int[]>)[[]], (before, block) =>
            before.SelectMany(
                _ => Enumerable.Range(0, 1 << block.Size).Where(mask => BruteForce.IsValid(block, mask)),
                (masks, mask) => (int[])[.. masks, mask]))
        .Where(masks => problem.Constraints.All(constraint => Slack(constraint, masks).Sign >= 0));

    /// <summary>The best value for each choice in some blocks, the best first.</summary>
    public Rational[] Ranking(params string[] distinct)
    {
        int sign = problem.Sense == Sense.Maximize ? 1 : -1;
        string KeyOf(int[] masks) =>
            string.Join(' ', masks.Where((_, j) => distinct is [] || distinct.Contains(problem.Blocks[j].Name)));
        return [.. Valid().GroupBy(KeyOf, masks => sign * Value(masks)).Select(values => values.Max()).OrderDescending()
            .Select(value => (sign * value).CanonicalForm)];
    }

    public Rational Value(int[] masks) => (Sum(problem.Terms, masks) / Sum(problem.Denominator ?? [new Term()], masks)).CanonicalForm;

    public Rational Slack(Constraint constraint, int[] masks)
    {
        Rational sum = Sum(constraint.Terms, masks);
        return new[] { sum - constraint.AtLeast, constraint.AtMost - sum }.OfType<Rational>().Min().CanonicalForm;
    }

    public Rational Sum(IEnumerable<Term> terms, int[] masks) => terms
        .Select(term => term.Factors.Aggregate(term.Coefficient, (product, factor) => product * ValueOf(factor, masks)))
        .Aggregate(Rational.Zero, (sum, next) => (sum + next).CanonicalForm);

    public int[] MasksOf(Solution solution) =>
        [.. problem.Blocks.Select(block => solution.Assignment.Chosen(block).Sum(item => 1 << item))];

    /// <summary>The solution is valid, and has the value and the slacks that it states.</summary>
    public void AssertSound(Solution solution)
    {
        int[] masks = MasksOf(solution);
        Assert.All(problem.Blocks.Zip(masks), pair => Assert.True(BruteForce.IsValid(pair.First, pair.Second)));
        Assert.Equal(Value(masks), solution.ExactValue);
        Assert.Equal(
            problem.Constraints.Select(next => (next.Name, Slack(next, masks))),
            solution.Slacks.Select(next => (next.Name, next.ExactSlack)));
        Assert.All(solution.Slacks, slack => Assert.True(slack.ExactSlack.Sign >= 0));
    }

    private Rational ValueOf(Factor factor, int[] masks)
    {
        int unchosen = factor.Block.Domain == Domain.Spin ? -1 : 0;
        Rational At(int mask) => factor.Weights.Select((weight, k) => weight * ((mask >> k & 1) == 1 ? 1 : unchosen))
            .Aggregate(factor.Constant, (sum, next) => (sum + next).CanonicalForm);
        if (!_values.TryGetValue(factor, out Rational[]? values))
            _values[factor] = values = [.. Enumerable.Range(0, 1 << factor.Block.Size).Select(At)];
        return values[masks[problem.Blocks.TakeWhile(block => block != factor.Block).Count()]];
    }
}
