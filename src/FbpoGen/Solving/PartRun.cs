using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using FbpoGen.Checkpoints;
using FbpoGen.Planning;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>Takes one part through its engine's stages, and keeps its best candidate and its proved bound.</summary>
internal sealed class PartRun
{
    // A briefer part would be solved before a thread had started, or it had reached a worker.
    private const double BriefSeconds = 0.005;

    private readonly IPart _part;
    private readonly SolveOptions _options;
    private readonly StopSignal _stop;
    private readonly BigInteger _intervalBound;
    private IEngine? _engine;
    private Stage? _stage;
    private Goal _goal = Goal.Optimum;

    // Bounds the regions that are still open. Those that are finished are below the goal's target.
    private BigInteger _openBound;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    /// <exception cref="CheckpointException">The saved plan is not one for this part.</exception>
    public PartRun(IPart part, Checkpoint? checkpoint, SolveOptions options, StopSignal stop)
    {
        (_part, _options, _stop, Best) = (part, options, stop, part.Held);
        Plan = part.Plan(options.Method, stop);
        _openBound = _intervalBound = part.IntervalBound();
        if (checkpoint is null)
            return;
        Record = new PartRecord(checkpoint, part);
        if (Record.Saved?.Outline is { } outline && !outline.SameAs(Plan.Outline))
            Plan = part.Follow(outline, stop) ?? throw checkpoint.Damaged();
    }

    public PartPlan Plan { get; }

    /// <summary>What a checkpoint holds of this part. Null when the solve has none.</summary>
    public PartRecord? Record { get; }

    public Candidate Best { get; private set; }

    public bool IsComplete { get; private set; }

    public long Nodes { get; private set; }

    public long ExactFallbacks { get; private set; }

    public Rational Unit => _part.Unit;

    /// <summary>The best value, as a share of the formulation's.</summary>
    public Rational Value => Unit * Best.Value;

    /// <summary>The proved bound, as a share of the formulation's.</summary>
    public Rational Bound =>
        Unit * BigInteger.Min(_intervalBound, BigInteger.Max(IsComplete ? Best.Value : _openBound, _goal.Target(Best.Value) - 1));

    public double ShareDone => IsComplete ? 1 : _stage is null ? 0 : _engine!.ShareDone(_stage);

    /// <summary>Hands the best candidate to the formulation.</summary>
    public void Publish() => _part.Held = Best;

    public void Guess()
    {
        if (Plan.ReadOff is { } readOff)
        {
            (Best, IsComplete) = (readOff(), true);
            return;
        }

        try
        {
            _stop.ThrowIfSet();
            _engine = Plan.CreateEngine!(_options.Width, _stop);
        }
        catch (OperationCanceledException)
        {
            return;
        }

        Best = _options.TakesShortcuts ? _engine.Guess(Best, _stop) : Best;
    }

    /// <param name="goal">Says what is worth finding.</param>
    /// <param name="observe">Called on this thread after each stage, and a few times a second during one.</param>
    public void Search(Goal goal, Action? observe)
    {
        if (_engine is null || !Plan.TriesProof)
            return;
        _goal = goal;
        void Observe(Stage stage)
        {
            Adopt(stage);
            Record?.Note(Plan.Outline, goal, stage);
            observe?.Invoke();
        }

        Adopt(Record?.Resume(_engine, goal, Best, _stop) ?? _engine.Begin(Best));
        IStageRunner runner = CreateRunner(_engine, observe is null ? null : Observe);
        using var connection = runner as IDisposable;
        IsComplete = _options.TakesShortcuts && IsWithin(_intervalBound);
        while (!IsComplete && !_stop.IsSet)
        {
            bool isBrief = _options.TakesShortcuts && (Plan.Seconds < BriefSeconds || _stage.IsAuxiliary);
            Observe(runner.Run(_stage, goal, isBrief));
            if (_stage.Open.Count > 0 && _stop.IsSet)
                break;
            Stage? next = _engine.Advance(_stage, Best);

            // What the stages so far have proved may leave no more than the gap. Asking takes no time, so it is repeatable.
            IsComplete = next is null
                || (!goal.Gap.IsZero && IsWithin(_engine.Bound(next, Best, _intervalBound, TimeSpan.Zero)));
            _stage = next ?? _stage;
        }

        (Nodes, ExactFallbacks) = (runner.Nodes, runner.ExactFallbacks);
        if (IsComplete)
            (_engine, _stage) = (null, null);
    }

    public void TightenBound(TimeSpan allowance)
    {
        if (_stage is not null)
            _openBound = _engine!.Bound(_stage, Best, _openBound, allowance);
    }

    private bool IsWithin(BigInteger bound) => bound < _goal.Target(Best.Value);

    private IStageRunner CreateRunner(IEngine engine, Action<Stage>? observe) =>
        _options.Cluster is { } cluster && Plan.Seconds >= BriefSeconds && !_stop.IsSet
            ? cluster.CreateRunner(Recipe.Of(_part, Plan), engine.LayoutFingerprint(_stop), _stop, observe)
            : new TaskRunner(engine, _options.Threads ?? Environment.ProcessorCount, _stop, observe);

    [MemberNotNull(nameof(_stage))]
    private void Adopt(Stage stage)
    {
        _stage = stage;
        if (!stage.IsAuxiliary && stage.Incumbent.Value > Best.Value)
            Best = stage.Incumbent;
    }
}
