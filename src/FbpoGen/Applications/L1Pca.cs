using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>Principal components that maximize the sum of the projections' magnitudes, so that outliers pull less.</summary>
public static class L1Pca
{
    /// <summary>The first L1 principal component of a matrix X. The value is the maximum of ‖Xᵀb‖² over signs b.</summary>
    /// <param name="samples">A row for each sample.</param>
    /// <param name="scaling">What is done to each column first. All of it is exact.</param>
    /// <param name="options">The time limit, threads and so on.</param>
    /// <param name="cancellationToken">Stops early, with the best direction so far.</param>
    public static L1PcaResult FirstComponent(
        Table samples, ColumnScaling scaling = ColumnScaling.None, SolveOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Components(samples, 1, scaling, options, cancellationToken)[0];

    /// <summary>
    /// The first few components, which are orthogonal. Each is the first of what is left once the samples' parts along the earlier
    /// ones are removed, exactly. Its value, bound and status are for that remainder.
    /// </summary>
    /// <param name="samples">A row for each sample.</param>
    /// <param name="count">How many, from 1 to the number of columns.</param>
    /// <param name="scaling">What is done to each column first. All of it is exact.</param>
    /// <param name="options">The time limit, which the components share, the threads and so on.</param>
    /// <param name="cancellationToken">Stops early, with the best directions so far.</param>
    public static IReadOnlyList<L1PcaResult> Components(
        Table samples, int count, ColumnScaling scaling = ColumnScaling.None, SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(samples);
        if (samples.ApproximateRank is not null)
            throw new UnsuitableInputException("L1-PCA does not take an approximate rank.");
        var clock = new SolveClock(options, cancellationToken);
        Weights[] columns = samples.ToDense().Complete().Columns();
        if (count < 1 || count > columns.Length)
            throw new UnsuitableInputException($"The number of components must be from 1 to that of the columns, {columns.Length}.");
        var rows = new Block("rows", samples.Shape[0], Domain.Spin);
        Term[] squares = Array.ConvertAll(columns, column =>
        {
            var factor = new Factor(rows, scaling == ColumnScaling.None ? column : Centered(column));
            Rational variance = scaling == ColumnScaling.Standardize ? Variance(factor.Weights) : Rational.One;
            return new Term(variance.IsZero ? Rational.Zero : 1 / variance, factor, factor);
        });

        List<L1PcaResult> components = [];
        for (int found = 0; found < count; found++)
        {
            squares = found == 0 ? squares : Deflated(squares, components[^1].Outcome);
            SolveProgress Translate(SolveProgress report) => report with { ShareDone = (components.Count + report.ShareDone) / count };

            // A resumed solve may improve an earlier component, and the later ones are then of other problems.
            Outcome outcome =
                clock.Solve(new Problem([rows], squares), Translate, sharers: count - found, dependsOnEarlier: found > 0);
            components.Add(new L1PcaResult(outcome, rows.Size, DirectionOf(squares, outcome)));
        }

        return components.AsReadOnly();
    }

    internal static Weights Centered(Weights column)
    {
        (BigInteger negative, BigInteger positive) = column.Numerators.SignedTotals();
        return new Weights(
            DenseTable.Tabulate(column.Count, k => column.Numerators[k] * column.Count - negative - positive),
                column.Denominator * column.Count);
    }

    internal static Rational Variance(Weights centered) => Exact.Reduce(DenseTable.Dot(centered, centered) / centered.Count);

    // Column j of X is cⱼ√wⱼ, with wⱼ its square's coefficient. With sⱼ = ⟨cⱼ, b⟩, removing the direction Xᵀb takes sⱼ / value times
    // Σ wₖsₖcₖ from cⱼ. No root is left in that, so standardized columns stay exact too.
    private static Term[] Deflated(Term[] squares, Outcome outcome)
    {
        if (outcome.Value.IsZero)
            return squares;
        Factor[] columns = Array.ConvertAll(squares, square => square.Factors[0]);
        Rational[] sums = Array.ConvertAll(columns, column => column.Evaluate(outcome.Chosen[0]));
        Weights along = Combination(
            [.. columns.Select((column, k) => (column.Weights, squares[k].Coefficient * sums[k] / outcome.Value))]);
        return [.. columns.Select((column, j) =>
        {
            var left = new Factor(column.Block, Combination([(column.Weights, Rational.One), (along, -sums[j])]));
            return new Term(squares[j].Coefficient, left, left);
        })];
    }

    private static Weights Combination((Weights Vector, Rational Scale)[] summands)
    {
        Rational[] scales = Array.ConvertAll(summands, next => Exact.Reduce(next.Scale / next.Vector.Denominator));
        BigInteger denominator = scales.Select(scale => scale.Denominator).Aggregate(Exact.Lcm);
        var numerators = IntegerVector.Combine(
            Array.ConvertAll(summands, next => next.Vector.Numerators),
            Array.ConvertAll(scales, scale => scale.Numerator * (denominator / scale.Denominator)));
        return new Weights(numerators, denominator);
    }

    // Xᵀb over its length. Each entry's square is a ratio of exact numbers, so no magnitude overflows.
    private static double[] DirectionOf(Term[] squares, Outcome outcome) => Array.ConvertAll(squares, square =>
    {
        Rational sum = square.Factors[0].Evaluate(outcome.Chosen[0]);
        return outcome.Value.IsZero ? 0 : sum.Sign * Math.Sqrt(Exact.ToDouble(square.Coefficient * sum * sum / outcome.Value));
    });
}

/// <summary>What is done to each column of a matrix of samples.</summary>
public enum ColumnScaling
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>Its mean is subtracted.</summary>
    Center,

    /// <summary>
    /// It is centred and divided by its standard deviation, taken over n and not n − 1. A constant column becomes 0.
    /// </summary>
    Standardize,
}

/// <summary>An L1 principal component.</summary>
public sealed class L1PcaResult : SolveResult
{
    internal L1PcaResult(Outcome outcome, int samples, double[] direction)
        : base(outcome) => (Signs, Direction) = (Bits.ToValues(outcome.Chosen[0], samples, -1), direction);

    /// <summary>For each sample, +1 or −1: the side of the component that it lies on.</summary>
    public IReadOnlyList<int> Signs { get; }

    /// <summary>The component as a unit vector, rounded. It is zero when the value is.</summary>
    public IReadOnlyList<double> Direction { get; }
}
