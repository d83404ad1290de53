using FbpoGen.Checkpoints;
using FbpoGen.Methods.Searching;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// Runs the steps of a solve that takes several, as a ratio and a list of alternatives do. They share one clock, one line of progress
/// and one checkpoint. Each step is a model on blocks like those of the whole.
/// </summary>
internal sealed class SolveSeries(IModel whole, ChainLayout? chain, SolveOptions options, StopSignal stop)
{
    private readonly Journal? _journal = options.CheckpointPath is { } path
        ? new Journal(path, options.CheckpointSlot, whole, options.RelativeGap, options.Method)
        : null;

    private SolveStatistics _statistics = new() { Method = SolveMethod.Enumerate };
    private SolveProgress? _latest;
    private long _mostNodes = -1;
    private TimeSpan _lastReported = -TaskRunner.ObserveEvery;

    public IModel Whole => whole;

    public double Gap => options.RelativeGap;

    public bool IsStopped => stop.IsSet;

    /// <summary>Why the series has stopped, or else <see cref="StopReason.Completed"/>.</summary>
    public StopReason StopReason => stop.Reason;

    private SolveStatistics Statistics =>
        _statistics with { Elapsed = stop.Elapsed, CheckpointError = _statistics.CheckpointError ?? _journal?.Error };

    /// <param name="step">A model that is no ratio.</param>
    /// <param name="start">An assignment to start from, which need not be valid.</param>
    /// <param name="gap">The relative gap that may be left.</param>
    /// <param name="observe">Called a few times a second with what the step has, if anyone listens.</param>
    public Found Solve(IModel step, Assignment? start, double gap, Action<Found> observe)
    {
        string key = _journal is null ? "" : Journal.KeyOf(step, gap);
        if (_journal?.Find(key, step) is { } known)
            return known;
        void Relay(SolveProgress report)
        {
            _latest = report;
            observe(
                new Found(report.BestAssignment(), step.Sense.GainOf(report.ExactValue), step.Sense.GainOf(report.ExactBound), false));
        }

        Found found = Run(step, start, options with
        {
            RelativeGap = gap,
            Progress = options.Progress is null ? null : new ProgressRelay(Relay),
            ReportsSelections = true,
            CheckpointSlot = options.CheckpointSlot + 1,
            CheckpointRole = CheckpointRole.Step,
        });
        if (found.IsFinished)
            _journal?.Add(key, step, found);
        return found;
    }

    /// <summary>Tells the listener, if there is one, what the whole has so far. Reports that come too soon are left out.</summary>
    public void Report(Found best, bool isLast = false)
    {
        bool isDue = isLast || stop.Elapsed - _lastReported >= TaskRunner.ObserveEvery / 2;
        if (options.Progress is not { } progress || best.Best is null || !isDue)
            return;
        progress.Report(new SolveProgress
        {
            Elapsed = stop.Elapsed,
            ExactValue = Exact.Reduce(whole.Sense.GainOf(best.Gain)),
            ExactBound = Exact.Reduce(whole.Sense.GainOf(best.Bound)),
            ShareDone = isLast && best.IsFinished ? 1 : _latest?.ShareDone ?? 0,
            Best = options.ReportsSelections ? new(best.Best, Statistics) : null,
            Warning = _journal?.Error ?? _latest?.Warning,
        });
        _lastReported = stop.Elapsed;
    }

    /// <summary>A solution of the whole, after an exact check on the user's own data.</summary>
    public Solution Conclude(Assignment best, Rational gainBound)
    {
        Rational value = whole.Evaluate(best), bound = whole.Sense.GainOf(gainBound);
        if (whole.FindViolation(best) is not null || whole.Sense.GainOf(value) > gainBound)
            throw new InvalidOperationException("The solver's answer failed its final exact check. This is a bug in FbpoGen.");
        StopReason reason = Gap > 0 && Exact.RelativeGap(value, bound) <= Gap ? StopReason.GapReached : stop.Reason;
        return Solution.Of(whole, new Outcome(best.BitsOf(whole.Blocks), value, bound, whole.Sense, reason, Statistics));
    }

    public NoSolutionFoundException Unanswered(string? before = null) =>
        new(stop.Reason, before) { CheckpointError = Statistics.CheckpointError };

    private Found Run(IModel step, Assignment? start, SolveOptions own)
    {
        try
        {
            Solution solution = SingleSolve.Run(step, start, chain, own, stop);
            Count(solution.Statistics);
            bool isFinished = solution.StopReason is StopReason.Completed or StopReason.GapReached;
            return new Found(
                solution.Assignment, step.Sense.GainOf(solution.ExactValue), step.Sense.GainOf(solution.ExactBound), isFinished);
        }
        catch (InfeasibleException)
        {
            return Found.Infeasible;
        }
        catch (NoSolutionFoundException error)
        {
            _statistics = _statistics with { CheckpointError = error.CheckpointError };
            return Found.Unknown;
        }
    }

    // The method is that of the step with the most nodes.
    private void Count(SolveStatistics step)
    {
        SolveStatistics hardest = step.Nodes > _mostNodes ? step : _statistics;
        _mostNodes = Math.Max(_mostNodes, step.Nodes);
        _statistics = hardest with
        {
            Nodes = _statistics.Nodes + step.Nodes,
            ExactFallbacks = _statistics.ExactFallbacks + step.ExactFallbacks,
            CheckpointError = step.CheckpointError,
            Warning = step.Warning ?? _statistics.Warning,
        };
    }
}
