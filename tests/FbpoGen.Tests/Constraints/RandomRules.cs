using FbpoGen.Modeling;
using FbpoGen.Tests.Solving;
using Rationals;

namespace FbpoGen.Tests.Constraints;

/// <summary>Seeded synthetic problems with constraints of every kind. Their ends are close to a random selection's sums.</summary>
internal sealed class RandomRules(int seed)
{
    private static readonly int[][] Shapes = [[8], [5, 4], [4, 5], [2, 7], [3, 3, 3], [4, 2, 3], [2, 2, 2, 2], [4, 0, 4]];

    private readonly Random _random = new(seed);

    /// <summary>A problem of about nine variables, without constraints.</summary>
    public Problem Plain()
    {
        var random = new RandomProblems(seed) { Limits = seed % 3 == 0, Squares = seed % 5 == 0 };
        int[] shape = Shapes[_random.Next(Shapes.Length)];
        return random.Create(
            random.Kind == DataKind.Wide ? Array.ConvertAll(shape, size => (size + 1) / 2) : shape, _random.Next(1, 5));
    }

    public Problem Small() => Constrain(Plain());

    public Problem Constrain(Problem problem, bool mayBeEquation = true)
    {
        var point = new Assignment(
            [.. problem.Blocks.Select(block => (block, Enumerable.Range(0, block.Size).Where(_ => _random.Next(2) == 0)))]);
        Constraint Around(int number)
        {
            Term[] terms = Terms(problem.Blocks, _random.Next(7));
            Rational sum = terms.Aggregate(Rational.Zero, (total, term) => total + term.Evaluate(point));
            sum += _random.Next(5) == 0 ? _random.Next(-1, 2) : 0;
            return _random.Next(mayBeEquation ? 5 : 3) switch
            {
                0 or 1 => new Constraint($"rule{number}", terms, atMost: sum),
                2 => new Constraint($"rule{number}", terms, atLeast: sum),
                3 => new Constraint($"rule{number}", terms, sum - 5, sum + 5),
                _ => new Constraint($"rule{number}", terms, sum, sum),
            };
        }

        return new Problem(problem.Blocks, problem.Terms, problem.Sense)
        {
            Constraints = [.. Enumerable.Range(1, _random.Next(1, 4)).Select(Around)],
        };
    }

    /// <summary>The problem over a denominator that is at least 1, though only on its valid selections.</summary>
    public Problem Divide(Problem problem)
    {
        Term[] terms = Terms(problem.Blocks, _random.Next(4));
        var every = new EverySelection(problem);
        Rational least = every.Valid().Select(masks => every.Sum(terms, masks)).DefaultIfEmpty(Rational.Zero).Min();
        return new Problem(problem.Blocks, problem.Terms, problem.Sense)
        {
            Constraints = problem.Constraints,
            Denominator = [.. terms, new Term(_random.Next(1, 9) - least)],
        };
    }

    private Term[] Terms(IReadOnlyList<Block> blocks, int shape)
    {
        int kind = _random.Next(6);
        Rational Weight() => kind switch
        {
            0 => _random.Next(1, 31),
            1 => _random.Next(-9, 10),
            2 => _random.Next(2),
            3 => new Rational(_random.Next(1, 1000), 100),
            4 => Numerics.Exact.FromDouble(_random.Next(1, 5) / 10.0),
            _ => 1_000_000_000_000_000_000 + _random.Next(9),
        };
        Factor On(Block block) =>
            new(block, Weights.From(Enumerable.Range(0, block.Size).Select(_ => Weight())), _random.Next(4) == 0 ? Weight() : 0);

        Block[] some = [.. blocks.OrderBy(_ => _random.Next()).Take(_random.Next(1, 4))];
        Factor first = On(some[0]);
        return shape switch
        {
            0 => [new Term(first)],
            1 or 2 => [.. some.Select(block => new Term(On(block)))],
            3 or 4 => [new Term([.. some.Select(On)]), .. some.Skip(1).Select(block => new Term(-1, On(block)))],
            5 => [new Term(_random.Next(2) * 2 - 1, first, first), new Term(On(some[^1]))],
            _ => [new Term(
                _random.Next(2) * 5 - 2,
                new Factor(some[0], Weights.From(Enumerable.Range(0, some[0].Size).Select(_ => Math.Min(1, _random.Next(3))))))],
        };
    }
}
