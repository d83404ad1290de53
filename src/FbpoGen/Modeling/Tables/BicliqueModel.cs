using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Modeling.Tables;

/// <summary>The heaviest submatrix of a matrix that has no zero, with at least so many rows and columns.</summary>
internal sealed class BicliqueModel : ISolvable
{
    /// <param name="matrix">The matrix, which has no missing entry.</param>
    /// <param name="least">The least size of each side. Both are 0, or neither is.</param>
    public BicliqueModel(ListedTable matrix, int[] least)
    {
        (Graph, Least, Unit) = (BipartiteGraph.Of(matrix), least, new Rational(1, matrix.Entries.Denominator));
        Blocks = [.. least.Select((count, side) => new Block(matrix.NameOf(side), matrix.Shape[side])
        {
            Limits = count == 0 ? [] : [new CountLimit { AtLeast = count }],
        })];
        Constraints = [new NoZeros(this)];
    }

    public BipartiteGraph Graph { get; }

    public int[] Least { get; }

    /// <summary>What a weight of 1 in the graph is in the matrix.</summary>
    public Rational Unit { get; }

    public IReadOnlyList<Block> Blocks { get; }

    public Sense Sense => Sense.Maximize;

    public IReadOnlyList<IConstraint> Constraints { get; }

    public Rational Evaluate(Assignment assignment) => Exact.Reduce(Unit * Inside(assignment).Weight);

    public string? FindViolation(Assignment assignment) =>
        Blocks.Select(block => Violations.Find(block, assignment.BitsOf(block))).FirstOrDefault(found => found is not null)
        ?? ConstraintChecks.FindViolation(Constraints, assignment);

    private (System.Numerics.BigInteger Weight, long Absent) Inside(Assignment assignment) =>
        Graph.Between(assignment.BitsOf(Blocks[0]), assignment.BitsOf(Blocks[1]));

    private sealed class NoZeros(BicliqueModel model) : IConstraint
    {
        public string Name => "zeros";

        public string Phrase => "the ban on zeros";

        public Rational? AtLeast => null;

        public Rational? AtMost => Rational.Zero;

        public Rational Evaluate(Assignment assignment) => model.Inside(assignment).Absent;
    }
}
