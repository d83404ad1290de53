using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>What every application returns: an exact value, and a proved bound on the optimum.</summary>
public abstract class Result
{
    private protected Result(Outcome outcome)
    {
        (ExactValue, ExactBound, Statistics) = (Exact.Reduce(outcome.Value), Exact.Reduce(outcome.Bound), outcome.Statistics);
        StopReason = Status == SolveStatus.Optimal ? StopReason.Completed : outcome.StopReason;
        Chosen = outcome.Chosen;
    }

    /// <summary>The value of the answer, in lowest terms.</summary>
    public Rational ExactValue { get; }

    /// <summary>No answer is better than this. It equals <see cref="ExactValue"/> when that is optimal.</summary>
    public Rational ExactBound { get; }

    /// <summary>The nearest double to <see cref="ExactValue"/>.</summary>
    public double Value => Exact.ToDouble(ExactValue);

    /// <summary>The distance from the value to the bound, as a share of the value.</summary>
    public double Gap => Exact.RelativeGap(ExactValue, ExactBound);

    /// <summary>Whether the value is proved to be the optimum.</summary>
    public SolveStatus Status => ExactValue == ExactBound ? SolveStatus.Optimal : SolveStatus.Feasible;

    /// <summary>Why the call returned.</summary>
    public StopReason StopReason { get; }

    /// <summary>How the solve went.</summary>
    public SolveStatistics Statistics { get; }

    internal ulong[][] Chosen { get; }

    internal static int[] IndicesOf(ulong[] chosen)
    {
        int[] indices = new int[Bits.Count(chosen)];
        int next = 0;
        foreach (int index in Bits.Members(chosen))
            indices[next++] = index;
        return indices;
    }

    private protected static int[] ValuesOf(ulong[] chosen, int size, int otherwise)
    {
        int[] values = new int[size];
        for (int k = 0; k < size; k++)
            values[k] = Bits.Get(chosen, k) ? 1 : otherwise;
        return values;
    }
}
