using System.Diagnostics;
using FbpoGen.Modeling;

namespace FbpoGen.Benchmarks;

/// <summary>How long a solver took, and whether it proved the optimum in that time. One that failed has no value.</summary>
internal sealed record Timing(double Seconds, bool IsProved, double Value)
{
    /// <summary>The relative gap that was left.</summary>
    public double Gap { get; init; }

    /// <summary>The best of as many runs as fit in about a second. Runs of under two seconds get a second chance, warm.</summary>
    public static Timing Warm(Func<(SolveStatus Status, Rationals.Rational Value)> solve)
    {
        Timing? best = null;
        long first = Stopwatch.GetTimestamp();
        for (int run = 0; run == 0 || (best!.IsProved && Stopwatch.GetElapsedTime(first).TotalSeconds < (run == 1 ? 2 : 1)); run++)
        {
            long start = Stopwatch.GetTimestamp();
            (SolveStatus status, Rationals.Rational value) = solve();
            var timing = new Timing(
                Stopwatch.GetElapsedTime(start).TotalSeconds, status == SolveStatus.Optimal, Numerics.Exact.ToDouble(value));
            best = best?.Seconds < timing.Seconds ? best : timing;
        }

        return best!;
    }

    public static Timing Warm(Func<Solution> solve) => Warm(() =>
    {
        Solution solution = solve();
        return (solution.Status, solution.ExactValue);
    });

    public static Timing Warm(Problem problem, double limit, SolveMethod method = SolveMethod.Auto, int threads = 1) =>
        Warm(() => problem.Solve(Options(limit, method) with { Threads = threads }));

    public static SolveOptions Options(double limit, SolveMethod method = SolveMethod.Auto) =>
        new() { Threads = 1, Method = method, TimeLimit = TimeSpan.FromSeconds(limit) };

    /// <summary>The time of a proof, or else the gap that was left and when.</summary>
    public string WithGap()
    {
        if (IsProved || double.IsNaN(Value))
            return ToString();
        string gap = Gap < 1e6 ? $"{(Gap * 100).ToString(Gap < 1 ? "g2" : "N0", null)}%" : "no finite gap";
        return $"{gap} after {Report.Time(Seconds)}";
    }

    public override string ToString() => (IsProved ? "" : double.IsNaN(Value) ? "failed after " : "over ") + Report.Time(Seconds);
}
